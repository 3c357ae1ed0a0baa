package run

import (
	"reflect"
	"strings"
	"testing"

	"freightbid/bench"
	"freightbid/study"
)

// fill gives every exported number and text in a value a content of its own.
func fill(v reflect.Value, next *int64) {
	*next++
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fill(v.Index(0), next)
		fill(v.Index(1), next)
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	case reflect.String:
		v.SetString(strings.Repeat("x", int(*next)))
	case reflect.Float64:
		v.SetFloat(float64(*next) / 3)
	case reflect.Int, reflect.Int64:
		v.SetInt(*next)
	}
}

// A field added to a cell or a result fails this until the codec has it.
func TestTheCodecKeepsAllOfACell(t *testing.T) {
	want := Cell{tenders: []int64{50, 1 << 40}, fleet: []int64{60}, decisions: [][]int64{{70}, {}}, timelines: [][]int64{{80}, {}}}
	fill(reflect.ValueOf(&want.Cell).Elem(), new(int64))
	want.Ceiling, want.TeacherLatency = &Ceiling{1.5, 7}, &bench.Latency{Policy: "teacher", Trucks: 3}
	want.places, want.loads, want.features = []int64{90}, [][]int64{{100}, {}}, [][]int64{{110}, {}}
	layout := &Layout{Road: true, Features: []string{"hour"}}
	var out codec
	out.cell(&want, layout, false)
	decode := func(data []byte) (Cell, error) {
		got := Cell{Cell: study.Cell{Index: want.Index, Model: want.Model, Scenario: want.Scenario, Runs: []study.Run{{Entry: want.Runs[0].Entry}, {Entry: want.Runs[1].Entry}}}}
		return got, decoder(func(c *codec) { c.cell(&got, layout, false) })(data)
	}
	if got, err := decode(out.data); !reflect.DeepEqual(got, want) || err != nil {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
	for length := range out.data {
		if _, err := decode(out.data[:length]); err == nil {
			t.Fatalf("%d of %d bytes passed for a cell", length, len(out.data))
		}
	}
}
