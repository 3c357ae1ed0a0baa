package states

import "testing"

func TestMarket(t *testing.T) {
	for text, want := range map[string]string{
		"6": "06", "6.0": "06", "6,00": "06", "06": "06", " CA ": "06", "california": "06",
		"ＴＸ": "48", "N.Y.": "36", "new  york": "36", "Washington": "53", "Washington, D.C.": "11",
		"Dallas": "Dallas", "3": "3", "061": "061", "75201.0": "75201", "1.2": "1.2", "6,000": "6,000", "": "",
	} {
		if got := Market(text); got != want {
			t.Errorf("Market(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestEverySpellingFindsItsOwnState(t *testing.T) {
	if len(All()) != 52 {
		t.Errorf("%d states, want 50, DC and Puerto Rico", len(All()))
	}
	for _, want := range All() {
		for _, text := range []string{want.FIPS, want.Postal, want.Name} {
			if got, _ := Find(text); got != want {
				t.Errorf("Find(%q) = %v, want %v", text, got, want)
			}
		}
	}
}
