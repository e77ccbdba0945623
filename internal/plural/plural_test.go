package plural

import "testing"

func TestWordsAgreeWithTheCount(t *testing.T) {
	for got, want := range map[string]string{
		Count(0, "term"): "0 terms", Count(1, "class"): "1 class", Count(2, "class"): "2 classes",
		Choose(1, "is", "are"): "is", Choose(0, "is", "are"): "are",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
