package console

import "testing"

func TestEveryPageParses(t *testing.T) {
	t.Parallel()
	for name, parse := range languages["en"].templates {
		if parse().Lookup("content") == nil {
			t.Errorf("%s has no content", name)
		}
	}
}
