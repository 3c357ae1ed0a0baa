package states

import "testing"

func TestEveryFormOfACityHasOneKey(t *testing.T) {
	for _, text := range []string{
		"St. Paul, MN", "SAINT PAUL MN 55101-2233", "St Paul (MN)", "St. Paul (Minnesota) 55101", "MN - St. Paul", "MN, Saint Paul",
		"**St. Paul, MN**", "St. Paul/MN", "Saint-Paul - MN", "St. Paul, Minnesota, United States of America", "St. Paul, MN (551)", "St. Paul, MN,", "St. Paul, Minn.",
	} {
		if city, ok := FindCity(text); !ok || city.Key() != "st paul, MN" {
			t.Errorf("%q is %+v, %v", text, city, ok)
		}
	}
	for _, text := range []string{"TX-GA", "DC - Reno", "Baja California", "Toronto, ON, CA", "Toronto (ON)", "CO-OP", "Dock 6", "**TX**", AsCity("Washington")} {
		if city, ok := FindCity(text); ok {
			t.Errorf("%q is %+v, want no city", text, city)
		}
	}
}

func TestZIP(t *testing.T) {
	for text, want := range map[string]string{
		"10001": "10001", "7302": "07302", "7302.0": "07302", "07302-1234": "07302", "73021234": "07302",
		"73": "073", "752xx": "752", "ZIP 752": "752", "Waco": "", "123456": "",
	} {
		if got, _ := ZIP(text); got != want {
			t.Errorf("ZIP(%q) = %q, want %q", text, got, want)
		}
	}
}
