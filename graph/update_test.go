package graph_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/google/uuid"

	"flsusers/db/dbtest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestEachFieldAbsentNullAndSet(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const refused = "REQUIRED"
	original := api.User(Sample)
	for field, c := range map[string]struct{ set, null any }{
		"clubId":                       {OtherClub, refused},
		"friendlyName":                 {" Jürg 🛩 '); -- ? $1 ", refused},
		"notificationEmail":            {"new@example.org", refused},
		"personId":                     {"00000000-0000-0000-0000-000000000000", nil},
		"remarks":                      {"a\r\nb\\", nil},
		"userName":                     {"renamed", refused},
		"roleIds":                      {[]string{SecondRole, WorkflowExecutor, FirstRole}, []string{}},
		"accountState":                 {-2147483648, refused},
		"lastPasswordChangeOn":         {"0001-01-01T00:00:00.0000001-05:30", nil},
		"forcePasswordChangeNextLogon": {false, false},
		"emailConfirmed":               {false, false},
		"languageId":                   {0, refused},
	} {
		expect := func(value any) {
			t.Helper()
			want := maps.Clone(original)
			want[field] = value
			Equal(t, api.User(Sample), want, field)
			Equal(t, api.Update(Sample, original).Outcome(), "ok")
		}
		Equal(t, api.Update(Sample, Vars{field: c.set}).Get("data.result.user."+field), c.set, field)
		expect(c.set)

		if outcome := api.Update(Sample, Vars{field: nil}).Outcome(); c.null == refused {
			Equal(t, outcome, "REQUIRED input."+field)
			expect(original[field])
		} else {
			Equal(t, outcome, "ok", field)
			expect(c.null)
		}
	}
}

func TestBadValuesAreRefusedWithoutATrace(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("Ärger", nil)
	before := api.Snapshot()
	manyRoles := make([]uuid.UUID, 1001)
	for i := range manyRoles {
		manyRoles[i] = uuid.New()
	}
	for _, c := range []struct {
		field string
		value any
		want  string
	}{
		{"friendlyName", " \u00a0\t", "REQUIRED"},
		{"friendlyName", strings.Repeat("😀", 50) + "a", "TOO_LONG"},
		{"notificationEmail", strings.Repeat("a", 257), "TOO_LONG"},
		{"userName", strings.Repeat("a", 257), "TOO_LONG"},
		{"userName", "a\x00", "INVALID"},
		{"remarks", "a\x00", "INVALID"},
		{"userName", "PILOT", "TAKEN"},
		{"userName", "pilot  ", "TAKEN"},
		{"userName", "äRGER", "TAKEN"},
		{"userName", "A\u0308rger", "TAKEN"},
		{"clubId", Nothing, "NOT_FOUND"},
		{"roleIds", []string{FirstRole, Nothing}, "NOT_FOUND"},
		{"roleIds", manyRoles, "TOO_LONG"},
	} {
		Equal(t, api.Update(Sample, Vars{"languageId": 3, c.field: c.value}).Outcome(), c.want+" input."+c.field)
	}
	for field, values := range map[string][]any{
		"clubId":               {"nonsense", "{" + Club + "}", 5},
		"accountState":         {2147483648, 1.5, "1"},
		"friendlyName":         {5, true},
		"lastPasswordChangeOn": {"2026-05-03", "2026-05-03T1:00:00Z", "0000-01-01T00:00:00Z", "2026-05-03T00:00:00+15:00", "9999-12-31T23:59:59.99999999Z"},
	} {
		for _, value := range values {
			if outcome := api.Update(Sample, Vars{field: value}).Outcome(); outcome != "BAD_USER_INPUT" && outcome != "GRAPHQL_VALIDATION_FAILED" {
				t.Errorf("%s: %v gave %s", field, value, outcome)
			}
		}
	}
	Equal(t, api.Update(Nothing, Vars{"remarks": "x"}).Outcome(), "NOT_FOUND id")
	Equal(t, api.Update(Sample, Vars{"remarks": "x"}, "expectedVersion: 2").Outcome(), "CONFLICT expectedVersion")
	Equal(t, api.Snapshot(), before)
}

func TestErrorsComeAllAtOnce(t *testing.T) {
	t.Parallel()
	answer := Start(t).Update(Sample, Vars{"friendlyName": "", "languageId": nil, "userName": "admin", "clubId": Nothing, "roleIds": []string{Nothing}})
	Equal(t, answer.Outcome(),
		"REQUIRED input.languageId, REQUIRED input.friendlyName, NOT_FOUND input.clubId, NOT_FOUND input.roleIds, TAKEN input.userName")
	Equal(t, answer.Get("data.result.user"), nil)
}

func TestNoChangeAndDryRunWriteNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Sample, Vars{"remarks": "a\r\nb\rc"})
	before := api.Snapshot()
	for _, input := range []Vars{{}, api.User(Sample), {"remarks": "a\nb\nc"}, {"roleIds": []string{FirstRole, SecondRole, FirstRole}}} {
		Equal(t, api.Update(Sample, input, "expectedVersion: 2").Get("data.result.user.version"), 2, input)
	}
	Equal(t, api.Update(Sample, Vars{"remarks": "tried"}, "dryRun: true").Get("data.result.user.remarks"), "tried")
	Equal(t, api.Update(Sample, Vars{"userName": "admin"}, "dryRun: true").Outcome(), "TAKEN input.userName")
	Equal(t, api.Update(Admin, Vars{"accountState": 2}, "dryRun: true").Outcome(), "FORBIDDEN input.accountState")
	Equal(t, api.Snapshot(), before)
}

func TestValuesAreNormalised(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, c := range []struct {
		field      string
		sent, want any
	}{
		{"remarks", "", nil},
		{"userName", "SAMPLE STRING 6", "SAMPLE STRING 6"},
		{"userName", strings.Repeat("\uFB2C", 256), strings.Repeat("\uFB2C", 256)},
		{"lastPasswordChangeOn", "2026-05-02T22:21:28.443023Z", "2026-05-02T22:21:28.443023Z"},
		{"lastPasswordChangeOn", "2026-06-01T08:30:15.123456789+00:00", "2026-06-01T08:30:15.1234568Z"},
		{"lastPasswordChangeOn", "0001-01-01T00:00:00Z", "0001-01-01T00:00:00Z"},
		{"lastPasswordChangeOn", "9999-12-31T23:59:59.9999999-14:00", "9999-12-31T23:59:59.9999999-14:00"},
	} {
		Equal(t, api.Update(Sample, Vars{c.field: c.sent}).Outcome(), "ok")
		Equal(t, api.User(Sample)[c.field], c.want)
	}
}

func TestStrictChecksOnlyWhatChanges(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.Rules.Strict = true })
	record := api.User(Sample)
	record["remarks"] = "the rest is as odd as before"
	Equal(t, api.Update(Sample, record).Outcome(), "ok")
	Equal(t, api.Update(Sample, Vars{"notificationEmail": "A <a@example.org>", "accountState": 8, "languageId": 11}).Outcome(),
		"INVALID input.notificationEmail, INVALID input.accountState, INVALID input.languageId")
	Equal(t, api.Update(Sample, Vars{"notificationEmail": "a@example.org", "accountState": 10, "languageId": 1}).Outcome(), "ok")
}

func TestRowAndHistoryCommitTogether(t *testing.T) {
	t.Parallel()
	api := Start(t)
	if _, err := api.Store.ExecContext(t.Context(), "ALTER TABLE user_history ADD CONSTRAINT planted CHECK (version = 1)"); err != nil {
		t.Fatal(err)
	}
	before := api.Snapshot()
	answer := api.Update(Sample, Vars{"remarks": "private words"})
	Equal(t, answer.Outcome(), "INTERNAL_SERVER_ERROR")
	Equal(t, api.Snapshot(), before)
	Lacks(t, answer.Body, "planted", "user_history")
	Contains(t, api.Log.String(), "planted", "request_id="+answer.Text("errors.0.extensions.requestId"))
	Lacks(t, api.Log.String(), "private words")
}

func TestAnUpdateIsTwoStatements(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	api.User(Sample) // The first use of a token in an hour is recorded.
	before := proxy.Statements.Load()
	Equal(t, api.Update(Sample, Vars{"friendlyName": "quick"}).Outcome(), "ok")
	Equal(t, proxy.Statements.Load()-before, 2)
}

func TestAnAddressIsCheckedOnRequest(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, address := range []string{"ueli@example.org", "o'neil+fls@mail.example.org", "vorstand@segelflug-zürich.test", "jürg@xn--zrich-kva.test"} {
		Equal(t, api.Update(Pilot, Vars{"notificationEmail": address}, "checkAddress: true").Outcome(), "ok", address)
	}
	for _, address := range []string{
		"ueli.example.org", "ueli@example", "ueli@example,org", "ueli@example.org.", "ueli@-.org", "ueli@1.2", "a@example.org; b@example.org",
		"Ueli <ueli@example.org>", "mailto:ueli@example.org", "\u00a0ueli@example.org", "ue\u200bli@example.org", "ueli@example.org\u202c",
	} {
		Equal(t, api.Update(Pilot, Vars{"notificationEmail": address}, "checkAddress: true").Outcome(), "INVALID input.notificationEmail", address)
		Equal(t, api.Update(Pilot, Vars{"notificationEmail": address}).Outcome(), "ok", address)
	}
}

func TestARefusalNamesItsReasonAndLimit(t *testing.T) {
	t.Parallel()
	answer := Start(t).GraphQL(`mutation($id: UUID!, $long: String!) {
		updateUser(id: $id, input: { friendlyName: $long, userName: "admin" }) { userErrors { reason limit } }
		setPassword(id: $id, newPassword: "short") { userErrors { reason limit } } }`, Vars{"id": Pilot, "long": strings.Repeat("x", 101)})
	Equal(t, answer.Get("data.updateUser.userErrors"), []Vars{{"reason": "TEXT_TOO_LONG", "limit": 100}, {"reason": "NAME_TAKEN", "limit": nil}})
	Equal(t, answer.Get("data.setPassword.userErrors"), []Vars{{"reason": "PASSWORD_TOO_SHORT", "limit": 8}})
}
