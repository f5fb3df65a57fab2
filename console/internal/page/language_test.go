package page_test

import (
	"html"
	"regexp"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestPagesUseTheReadersWordsAndZone(t *testing.T) {
	t.Parallel()
	api := Start(t)
	german := func(path string) string { return Open(api, Admin).Get(path, "Accept-Language", "de").Body }
	api.Update(Sample, Vars{"languageId": 2, "lastPasswordChangeOn": "2020-01-01T10:00:00Z"})
	outsideOfTimes := regexp.MustCompile(`<time[^>]*>[^<]*`).ReplaceAllString(german("/users/"+Sample), "")
	Lacks(t, outsideOfTimes, "UTC", "Nummer", "Zustand")

	api.As(ClubAdmin).Update(Pilot, Vars{"remarks": "by someone who is erased next"})
	api.Update(ClubAdmin, Vars{"remarks": "gone"})
	api.Act("deleteUser", Vars{"id": ClubAdmin})
	api.Act("eraseUser", Vars{"id": ClubAdmin})
	details, history, _ := strings.Cut(german("/users/"+ClubAdmin), `id="history"`)
	Lacks(t, details, "Aktiv<")
	Lacks(t, history, "leer")
	for _, path := range []string{"/users/" + ClubAdmin, "/users/" + Pilot, "/activity", "/users?show=erased", "/users.csv?show=erased"} {
		Contains(t, german(path), "(gelöscht)")
		Lacks(t, german(path), "(erased)")
	}
}

func TestPagesFollowTheMembersChoiceAndElseTheBrowser(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := Open(api, Pilot)
	page := func() string {
		return html.UnescapeString(pilot.Get("/users/"+Pilot, "Accept-Language", "rm, fr-CH;q=0.9, de;q=0.8").Body)
	}
	Contains(t, page(), `lang="fr"`, "Enregistrer")
	api.Update(Pilot, Vars{"locale": "it"})
	Contains(t, page(), `lang="it"`, "Salva")
}

func TestBuiltInRolesAreInThePagesLanguage(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	for _, path := range []string{"/users", "/users.csv", "/users/" + ClubAdmin} {
		page := admin.Get(path, "Accept-Language", "fr").Body
		Contains(t, page, "Administrateur du club")
		Lacks(t, page, "Vereins-Administrator", "Segelflugleiter")
	}
}
