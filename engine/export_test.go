package engine

// PlayBy is Play on a clock of the test's making.
var PlayBy = (*Episode).playBy
