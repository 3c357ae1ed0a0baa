package marginal

import "freightbid/engine"

// PracticeModel returns the model whose streams a net for this one is trained on.
func PracticeModel(model *engine.Model) (*engine.Model, error) {
	small, _, err := trainingModel(model)
	return small, err
}
