package members_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestActingOnManyNamesWhoIsLeftOutAndUndoesOnlyItsOwnChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	api.Update(Sample, Vars{"accountState": 1})
	locked := api.NewUser("locked", Vars{"accountState": 2})
	asked := admin.Get("/users/many?do=disable&all=1")
	Contains(t, asked.Body, "Disable 2 accounts?", "3 are left out.", "This is your own account.", "Your account may not do this.", "disabled or locked already")

	latecomer := api.NewUser("latecomer", nil)
	done := admin.Follow(admin.Post("/users/many", HiddenIn(asked)))
	Contains(t, done.Body, "2 accounts were disabled.")
	states := func() (all []any) {
		for _, id := range []string{Pilot, Sample, locked, latecomer, ClubAdmin} {
			all = append(all, api.User(id)["accountState"])
		}
		return all
	}
	Equal(t, states(), []int{10, 10, 2, 1, 1})
	undone := admin.Follow(admin.Post("/users/undo", HiddenIn(admin.Get("/users?q=later"))))
	Contains(t, undone.Body, "2 changes were undone.")
	Lacks(t, undone.Body, `id="undo"`)
	Equal(t, states(), []int{1, 1, 2, 1, 1})

	Contains(t, admin.Follow(admin.Post("/users/undo", HiddenIn(done))).Body, "That was undone already")

	admin.Post("/users/undo", HiddenIn(admin.Follow(admin.Post("/users/many", url.Values{"do": {"enable"}, "id": {locked}}))))
	Equal(t, states(), []int{1, 1, 2, 1, 1}, "a locked account is locked again")
}

func TestAChoiceThatWillNotDoKeepsItsTicks(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	Contains(t, admin.Get("/users/many?do=delete").Body, "Tick at least one member first.")
	Contains(t, admin.Get("/users/many?do=add-role&id="+Pilot).Body, "Choose a role first.", `" checked>`)
	stranger := admin.Get("/users/many?do=delete&id=" + OtherAdmin + "&id=" + Pilot).Body
	Contains(t, stranger, "Delete 1 member?", "1 of those you chose is no longer here.")
	Lacks(t, stranger, "otheradmin")
	Contains(t, admin.Get("/users/many?do=delete&all=1&q=nobody").Body, "There is nothing to do")
	cancelled := admin.Post("/users/choice", url.Values{"do": {"delete"}, "id": {Pilot}}).Header.Get("Location")
	Contains(t, admin.Get(strings.Replace(cancelled, "/console/users/many", "/users", 1)).Body, `" checked>`)
	Equal(t, Open(api, Pilot).Get("/users/many?do=delete&all=1").Status, 403)
}

func TestAnOpenInvitationIsRepeatedOnlyWhenAskedFor(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	admin, ids := Open(api, ClubAdmin), []string{api.NewUser("first", nil), api.NewUser("second", nil)}
	invite := func(form url.Values) string { return admin.Follow(admin.Post("/users/many", form)).Body }
	Contains(t, invite(url.Values{"do": {"invite"}, "id": ids}), "2 invitations are on their way.")
	Contains(t, invite(url.Values{"do": {"invite"}, "id": ids}), "Nothing was changed.")
	Contains(t, admin.Follow(admin.Post("/users/choice", url.Values{"do": {"invite"}, "id": ids})).Body, "Invite again?", "2 have an open invitation.")
	Contains(t, invite(url.Values{"do": {"invite"}, "again": ids[:1]}), "1 invitation is on its way.")
}

func TestManyAreRestoredAndErased(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	ids := []string{api.NewUser("first", Vars{"memberNumber": "7"}), api.NewUser("second", Vars{"state": "LOCKED"}), api.NewUser("third", nil)}
	api.Act("deleteUsers", Vars{"ids": ids})
	api.NewUser("joiner", Vars{"memberNumber": "7"})
	Contains(t, admin.Get("/users?show=deleted").Body, `value="restore"`, `value="erase"`)

	asked := admin.Follow(admin.Post("/users/choice", url.Values{"do": {"restore"}, "id": {ids[0], ids[1], Pilot}}))
	Contains(t, asked.Body, "Restore 2 members?", "The member number is not restored", "This member is not deleted.", "and stays so.")
	Contains(t, admin.Follow(admin.Post("/users/many", HiddenIn(asked))).Body, "2 members were restored.", "first</bdi></a>: The member number is not")

	asked = admin.Get("/users/many?do=erase&all=1&show=deleted")
	Contains(t, asked.Body, "Erase 1 member for good?", "third", "This cannot be undone.")
	api.Act("deleteUser", Vars{"id": ids[1]})
	Contains(t, admin.Follow(admin.Post("/users/many", HiddenIn(asked))).Body, "1 member was erased.")
	Equal(t, api.SQL("SELECT id FROM users WHERE erased_at IS NOT NULL"), ids[2])
}

func TestGivingManyAnAdministratorsRoleWarnsFirst(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	const warning = "makes each of them an administrator"
	Contains(t, admin.Get("/users/many?do=add-role&all=1&roleId="+ClubAdministrator).Body, warning)
	Lacks(t, admin.Get("/users/many?do=add-role&all=1&roleId="+FirstRole).Body, warning)
}

func TestCancelAndTheActionLeadBackToThePageOfTheList(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	var ids []string
	for i := range 27 {
		ids = append(ids, api.NewUser(fmt.Sprintf("cadet%02d", i), nil))
	}
	do := func(id string) (asked, done Answer) {
		asked = admin.Follow(admin.Post("/users/choice", url.Values{"do": {"delete"}, "id": {id}, "q": {"cadet"}, "page": {"2"}}))
		return asked, admin.Follow(admin.Follow(admin.Post("/users/many", HiddenIn(asked))))
	}
	asked, done := do(ids[26])
	Contains(t, Words(asked), `&page=2&q=cadet">Cancel`)
	Contains(t, done.Body, "26–26 of 26", "1 member was deleted.")
	_, done = do(ids[25])
	Contains(t, done.Body, "1–25 of 25", "1 member was deleted.")
}
