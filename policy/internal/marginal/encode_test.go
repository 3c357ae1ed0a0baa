package marginal

import (
	"math"
	"reflect"
	"testing"
)

func TestDecode(t *testing.T) {
	_, net := train(t, 6, 2)
	encode := func() []byte {
		data, err := net.Encode()
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	good := encode()
	if back, err := Decode(good); err != nil || !reflect.DeepEqual(back, net) {
		t.Fatalf("the net did not come back: %v", err)
	}
	bad := map[string][]byte{"empty": nil, "short": good[:len(good)-1], "long": append(encode(), 0)}
	for name, spoil := range map[string]func(){
		"no cycle":     func() { net.Cycle = 0 },
		"endless":      func() { net.Hours = math.MaxInt32 },
		"no such slot": func() { net.Slot[0] = 9 },
		"not a number": func() { net.Rows[5][5] = float32(math.NaN()) },
	} {
		net, _ = Decode(good)
		spoil()
		bad[name] = encode()
	}
	for name, data := range bad {
		if _, err := Decode(data); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
