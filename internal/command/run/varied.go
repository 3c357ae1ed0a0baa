package run

import (
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/writetable"
)

// Variant words a setting's values of the varied flags, as in "hos=fmcsa, fleet-size=50".
func (l *Layout) Variant(setting int) string {
	return results.VariantName(l.Varied, l.Settings[setting].Values)
}

// WithVaried gives a table a column for each varied flag, unless it has one of that name.
// setting gives a row's place in [Layout.Settings].
func WithVaried[R any](l *Layout, schema writetable.Schema[R], setting func(*R) int) writetable.Schema[R] {
	schema.Columns = slices.Clone(schema.Columns)
	for i, flag := range l.Varied {
		name, meaning := results.VariedColumn(flag), "the value of --"+flag
		text := func(r *R) string { return l.Settings[setting(r)].Values[i] }
		all := func(parses func(string) error) bool {
			return !slices.ContainsFunc(l.Settings, func(s Setting) bool { return parses(s.Values[i]) != nil })
		}
		switch {
		case slices.ContainsFunc(schema.Describe().Columns, func(c writetable.ColumnDescription) bool { return c.Name == name }):
		case all(func(v string) error { _, err := strconv.Atoi(v); return err }):
			schema.Columns = append(schema.Columns, writetable.Int(name, "", meaning, func(r *R) int { n, _ := strconv.Atoi(text(r)); return n }))
		case all(func(v string) error { _, err := strconv.ParseFloat(v, 64); return err }):
			schema.Columns = append(schema.Columns, writetable.Float(name, "", meaning, func(r *R) float64 { x, _ := strconv.ParseFloat(text(r), 64); return x }))
		case strings.HasPrefix(flag, "disable-"):
			schema.Columns = append(schema.Columns, writetable.Bool(name, "", meaning, func(r *R) bool { return text(r) == "true" }))
		default:
			schema.Columns = append(schema.Columns, writetable.Text(name, "", meaning, text))
		}
	}
	return schema
}

// Axis is a flag of --vary with its values.
type Axis struct {
	Flag   string
	Values []string
}

// axesField is the key of the identity and the manifest for --vary.
func axesField(axes []Axis) folder.Object {
	if len(axes) == 0 {
		return nil
	}
	var values folder.Object
	for _, axis := range axes {
		values = append(values, folder.Field{Key: axis.Flag, Value: axis.Values})
	}
	return folder.Object{{Key: results.VaryKey, Value: values}}
}
