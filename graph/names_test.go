package graph_test

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"
	"unicode"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/internal/account"
	. "flsusers/server/apitest"
)

func createNamed(c Client, name string) string {
	return c.GraphQL(`mutation($name: String) { result: createUser(input: {userName: $name, friendlyName: "a", notificationEmail: "a"}) {
		userErrors { code field } } }`, Vars{"name": name}).Outcome()
}

func TestNamesThatLookAlikeAreOneName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, name := range []string{" pilot", "\u00a0Pilot\u3000", "pi\u200blot", "pi\u00adlot", "\ufeff pilot \u200d", "pilot\ufe0f"} {
		Equal(t, createNamed(api.Client, name), "TAKEN input.userName", name)
		Equal(t, api.Update(Sample, Vars{"userName": name}).Outcome(), "TAKEN input.userName", name)
		Equal(t, api.SignIn(name, demo.Password).Get("data.result.user.id"), Pilot, name)
	}
	for _, name := range []string{"a\nb", "a\tb", "a\x7f", "a\u0085b", "a\u2028b"} {
		Equal(t, createNamed(api.Client, name), "INVALID input.userName", name)
	}
	for _, name := range []string{"\u200b", " \u00ad ", "\u3164"} {
		Equal(t, createNamed(api.Client, name), "REQUIRED input.userName", name)
	}
	for _, name := range []string{"zoe", "zoë", "pi lot"} {
		Equal(t, createNamed(api.Client, name), "ok", name)
	}
	Equal(t, together(12, func(i int) string { return createNamed(api.Client, "new"+strings.Repeat("\u200b", i)) }),
		map[string]int{"ok": 1, "TAKEN input.userName": 11})
}

func TestSpellingsOfANameBuyNoGuesses(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, name := range []string{"pilot", "nobody"} {
		for i := range 5 {
			Equal(t, api.SignIn(" "+name+strings.Repeat("\u200b", i), "wrong").Outcome(), "INVALID")
		}
		Equal(t, api.SignIn(name, demo.Password).Outcome(), "FORBIDDEN")
	}
}

func TestGoAndSQLAgreeOnNames(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var keys, want []string
	for _, block := range [][2]rune{{1, 0x3400}, {0xfe00, 0x13500}, {0x1bc00, 0x1d200}, {0xe0000, 0xe1010}} {
		for r := block[0]; r < block[1]; r++ {
			// A PostgreSQL with a later Unicode than Go's knows more marks, and so takes a few more spellings for one name.
			if !unicode.IsGraphic(r) && !unicode.IsControl(r) && account.NameIdentity(string(r)) != "" {
				continue
			}
			name := fmt.Sprintf("%ca\u0301%[1]c\u0323 %[1]c", r)
			keys = append(keys, account.NameKey(name))
			want = append(want, account.NameIdentity(name))
		}
	}
	var disagreements int
	err := api.Store.Pool().QueryRowContext(t.Context(),
		"SELECT count(*) FROM unnest($1::text[], $2::text[]) AS pair (key, want) WHERE name_identity(key) <> want", keys, want).Scan(&disagreements)
	Equal(t, []any{disagreements, err}, []any{0, nil})
}

func TestAPasswordIsTheSameComposedOrNot(t *testing.T) {
	t.Parallel()
	api := Start(t)
	spellings := []string{"Grüezi Zürich", "Gru\u0308ezi Zu\u0308rich", "Grüezi Zu\u0308rich"}
	for _, set := range spellings {
		Equal(t, setPassword(api.Client, Pilot, set), "ok")
		for _, typed := range spellings {
			Equal(t, api.SignIn("pilot", typed).Outcome(), "ok", set, typed)
		}
	}
	Equal(t, api.SignIn("pilot", "Gruezi Zurich").Outcome(), "INVALID")
	Equal(t, setPassword(api.Client, Pilot, "u\u0308u\u0308u\u0308u\u0308"), "INVALID newPassword")
}

func TestARightPasswordIsNotCountedWhenItsCallerLeaves(t *testing.T) {
	t.Parallel()
	direct := Start(t)
	proxy := dbtest.NewProxy(t, direct.DatabaseURL)
	api := Serve(t, proxy.URL)
	proxy.Delay.Store(int64(20 * time.Millisecond))
	for left := 1; left <= 8; left++ {
		ctx, leave := context.WithCancel(t.Context())
		request, _ := http.NewRequestWithContext(ctx, "POST", api.URL+"/Token",
			strings.NewReader("grant_type=password&username=pilot&password="+demo.Password))
		sent := proxy.Statements.Load()
		go func() {
			defer leave()
			for proxy.Statements.Load() == sent && ctx.Err() == nil {
				time.Sleep(time.Millisecond)
			}
			time.Sleep(15 * time.Millisecond)
		}()
		if response, err := api.HTTP.Do(request); err == nil {
			_ = response.Body.Close()
		}
		leave()
		Eventually(t, "the request has ended", func() bool { return strings.Count(api.Log.String(), "msg=request") == left })
		Equal(t, direct.SQL("SELECT count(*) FROM password_attempts"), "0")
	}
}
