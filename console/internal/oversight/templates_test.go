package oversight

import "testing"

func TestEveryPageParses(t *testing.T) {
	t.Parallel()
	for name, parse := range templates {
		if parse().Lookup("content") == nil {
			t.Errorf("%v has no content", name)
		}
	}
}
