package members_test

import (
	"encoding/csv"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"

	"flsusers/db/demo"
)

func TestTheListAsCSV(t *testing.T) {
	t.Parallel()
	api := Start(t)
	names := []string{"=1+1", "+1", "-1", "@SUM(A1)", " \t=1", "a;=1", "a,\"=1", "a\n=1", "Jürg \"Ö\" Müller-Lüd"}
	for i := range 510 {
		api.NewUser(fmt.Sprintf("listed%03d", i), Vars{"friendlyName": names[i%len(names)]})
	}
	for language, separator := range map[string]rune{"en": ',', "de-CH, en;q=0.5": ';'} {
		file := Open(api, ClubAdmin).Get("/users.csv?q=listed&sort=user&page=3", "Accept-Language", language)
		text, hasMark := strings.CutPrefix(file.Body, "\uFEFF")
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma = separator
		rows, err := reader.ReadAll()
		Equal(t, []any{hasMark, err, len(rows), rows[510][1]}, []any{true, nil, 511, "listed509"})
		for i, want := range []string{"'=1+1", "'+1", "'-1", "'@SUM(A1)", "' \t=1", "a;'=1", "a,'\"=1", "a\n'=1", names[8]} {
			Equal(t, rows[i+1][0], want)
		}
	}
}

func TestEachFilterAgreesWithTheBadges(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("new", nil)
	api.NewUser("disabled", Vars{"accountState": 10})
	api.Update(Pilot, Vars{"emailConfirmed": false})
	api.Act("deleteUser", Vars{"id": api.NewUser("deleted", nil)})
	api.Act("deleteUser", Vars{"id": OtherAdmin})
	api.Act("eraseUser", Vars{"id": OtherAdmin})
	for show, want := range map[string]string{
		"active": "Active Active", "no-password": "No password", "unconfirmed": "Not confirmed", "disabled": "Disabled Disabled",
		"deleted": "Deleted", "erased": "Erased",
	} {
		var badges []string
		for _, match := range regexp.MustCompile(`class="badge \w+">([^<]+)`).FindAllStringSubmatch(Open(api, Admin).Get("/users?show="+show).Body, -1) {
			badges = append(badges, match[1])
		}
		Equal(t, strings.Join(badges, " "), want)
	}
}

func TestTheViewsFindWhomTheyName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	api.SQL("UPDATE users SET created_at = now() - interval '2 years' WHERE id = ? RETURNING id", Pilot)
	Contains(t, admin.Get("/users?show=idle").Body, "1–1 of 1", "Sign-ins are recorded since")
	api.NewUser("blocked", nil)
	for range 5 {
		api.SignIn("blocked", "wrong")
	}
	Contains(t, admin.Get("/users?show=no-password&q=blocked").Body, "1–1 of 1")
}

func TestALinkThatRanOutAfterTheInvitationWasUsedIsNoExpiredInvitation(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	used, unused := api.NewUser("has.used", nil), api.NewUser("has.not", nil)
	api.Act("inviteUser", Vars{"id": used})
	api.Act("resetPassword", Vars{"id": used, "code": mail.Next().Code, "newPassword": "long enough"})
	for _, id := range []string{used, unused} {
		api.Act("createPasswordLink", Vars{"id": id})
	}
	api.SQL("UPDATE codes SET expires_at = now() RETURNING 1")
	admin := Open(api, ClubAdmin)
	expired := admin.Get("/users?show=expired").Body
	Contains(t, expired, "has.not")
	Lacks(t, expired, "has.used")
	Contains(t, admin.Get("/users.csv?q=has.used").Body, ",Used,\r\n")
}

func TestTheListFindsInitialsNumbersAndThoseWhoNeverSignedIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	api.NewUser("first", Vars{"friendlyName": "Adi Müller", "memberNumber": "17"})
	api.NewUser("second", Vars{"friendlyName": "Jürg Müller", "memberNumber": "7"})
	Contains(t, admin.Get("/users?q="+url.QueryEscape("Müller, J.")).Body, "Jürg Müller", "1–1 of 1")
	found := admin.Get("/users?q=7").Body
	Equal(t, strings.Index(found, "Jürg Müller") < strings.Index(found, "Adi Müller"), true, "the exact number comes first")

	api.SignIn("pilot", demo.Password)
	never := admin.Get("/users?show=never").Body
	Contains(t, never, "Adi Müller")
	Lacks(t, never, Pilot)
}

func TestRolesAreInTheOrderOfTheirNames(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, name := range []string{"élève", "Zeugwart", "Aufwind"} {
		api.Act("createRole", Vars{"name": name})
	}
	page := Open(api, ClubAdmin).Get("/users/"+Pilot, "Accept-Language", "de").Body
	var positions []int
	for _, name := range []string{"Aufwind", "élève", "Vereins-Administrator", "Zeugwart"} {
		positions = append(positions, strings.LastIndex(page, "<bdi>"+name+"</bdi></label>"))
	}
	Equal(t, positions[0] > 0 && slices.IsSorted(positions), true, positions)
}

func TestALinkThatWasHandedOverIsAnOpenInvitation(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("anna", nil)
	api.Act("createPasswordLink", Vars{"id": id})
	Contains(t, Open(api, ClubAdmin).Get("/users?show=open").Body, id, "1–1 of 1")
}
