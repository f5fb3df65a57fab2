package backup

import "testing"

func TestNoPasswordReachesACommandLine(t *testing.T) {
	for url, want := range map[string]string{
		"postgres://fls:se%40cret@db/fls":                        "postgres://fls@db/fls",
		"postgresql://fls:a:b?c@one:1,two:2/fls?sslmode=require": "postgresql://fls@one:1,two:2/fls?sslmode=require",
		"postgres://db:5432/fls?user=a@b&password=secret&port=1": "postgres://db:5432/fls?user=a@b&port=1",
		"postgres://fls@db:5432/fls?password=secret":             "postgres://fls@db:5432/fls?",
		`host=db password='se cr\'et' user=fls`:                  "host=db user=fls",
		"password = secret host=db":                              " host=db",
	} {
		if got := withoutPassword(url); got != want {
			t.Errorf("%s became %s, not %s", url, got, want)
		}
	}
}
