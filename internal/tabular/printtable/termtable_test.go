package printtable

import "testing"

func TestLayout(t *testing.T) {
	header := []string{"policy", "profit", "latency"}
	rows := [][]string{{"bid_price", "$1,273,395", "12.3 µs"}, {"東京|\x1b", "-$40", Missing}, {"short"}}
	const text = `policy         profit  latency
---------  ----------  -------
bid_price  $1,273,395  12.3 µs
東京|\x1b        -$40        -
short
`
	if got := Text(header, rows); got != text {
		t.Errorf("got\n%swant\n%s", got, text)
	}
	const markdown = `| policy      |     profit | latency |
|-------------|-----------:|--------:|
| bid_price   | $1,273,395 | 12.3 µs |
| 東京\|\\x1b |       -$40 |       - |
| short       |            |         |
`
	if got := Markdown(header, rows); got != markdown {
		t.Errorf("got\n%swant\n%s", got, markdown)
	}
}

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		"<b>&amp;": "&lt;b&gt;&amp;amp;", "![a](b)": `!\[a\](b)`, "_a_b_ *c* `d`": "\\_a_b\\_ \\*c\\* \\`d\\`",
		`a\|b`: `a\\\|b`, "a\nb": `a\\nb`, "a\u202eb": `a\\u202eb`, "Coeur d'Alene": "Coeur d'Alene",
	} {
		if got := EscapeMarkdown(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
