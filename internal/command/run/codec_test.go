package run

import (
	"reflect"
	"strings"
	"testing"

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
	want := savedCell{tenders: []int64{50, 1 << 40}, fleet: []int64{60}, decisions: [][]int64{{70}, {}}, timelines: [][]int64{{80}, {}}}
	fill(reflect.ValueOf(&want.Cell).Elem(), new(int64))
	var out codec
	out.cell(&want)
	blank := func() savedCell {
		return savedCell{Cell: study.Cell{Index: want.Index, Scenario: want.Scenario, Runs: []study.Run{{Entry: want.Runs[0].Entry}, {Entry: want.Runs[1].Entry}}}}
	}
	got, in := blank(), codec{data: out.data, decoding: true}
	if in.cell(&got); !reflect.DeepEqual(got, want) || in.short || len(in.data) > 0 {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	// Three shorter payloads pass: without a deadline, also without timelines, and that of version 1.
	forget := []func(*study.Run){
		func(r *study.Run) { r.Deadline, r.OverDeadline = 0, 0 },
		func(*study.Run) { want.timelines = nil },
		func(r *study.Run) { r.TruckCost, r.Stopped = 0, study.Stopped{} },
	}
	for length := len(out.data) - 1; length >= 0; length-- {
		got := blank()
		if decoder(func(c *codec) { c.cell(&got) })(out.data[:length]) != nil {
			continue
		}
		for i := 0; i < len(want.Runs) && len(forget) > 0; i++ {
			forget[0](&want.Runs[i])
		}
		if len(forget) == 0 || !reflect.DeepEqual(got, want) {
			t.Fatalf("%d of %d bytes passed for a cell", length, len(out.data))
		}
		forget = forget[1:]
	}
	if len(forget) > 0 {
		t.Errorf("%d of the shorter payloads do not pass", len(forget))
	}
}
