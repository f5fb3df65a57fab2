package graph_test

import (
	"testing"

	. "flsusers/server/apitest"
)

// undo takes pairs of an id and a version.
func undo(c Client, pairs ...any) Answer {
	changes := []Vars{}
	for i := 0; i < len(pairs); i += 2 {
		changes = append(changes, Vars{"userId": pairs[i], "version": pairs[i+1]})
	}
	return c.GraphQL(`mutation($changes: [UserChangeInput!]!) {
		result: undoChanges(changes: $changes) { users { version } skipped { field } userErrors { code field } } }`, Vars{"changes": changes})
}

func TestUndoBringsBackEveryKindOfField(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before := api.User(Sample)
	Equal(t, api.Update(Sample, Vars{
		"clubId": OtherClub, "friendlyName": "x", "notificationEmail": "x", "personId": nil, "remarks": nil, "userName": "x",
		"roleIds": []string{ClubAdministrator}, "accountState": 10, "lastPasswordChangeOn": nil, "languageId": 99, "locale": "fr",
		"forcePasswordChangeNextLogon": before["forcePasswordChangeNextLogon"] == false, "emailConfirmed": before["emailConfirmed"] == false,
	}).Outcome(), "ok")
	for range 2 {
		Equal(t, undo(api.Client, Sample, 2).Get("data.result"), Vars{"users": []Vars{{"version": 3}}, "skipped": []any{}, "userErrors": []any{}})
		Equal(t, api.User(Sample), before)
	}
}

func TestUndoSkipsWhatALaterChangeHasTouched(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := api.As(ClubAdmin)
	api.Update(Pilot, Vars{"accountState": 10, "remarks": "mine", "roleIds": []string{FirstRole, SecondRole}})
	api.Update(Pilot, Vars{"accountState": 1, "removeRoleIds": SecondRole})
	clubAdmin.Update(Pilot, Vars{"accountState": 10, "addRoleIds": []string{SecondRole, ClubAdministrator}})
	Equal(t, undo(api.Client, Pilot, 2).Get("data.result.skipped.*.field"), []string{"roleIds", "accountState"})
	after := api.User(Pilot)
	Equal(t, []any{after["accountState"], after["remarks"], after["roleIds"]}, []any{10, nil, []string{SecondRole, ClubAdministrator}})
}

func TestUndoHasTheRightsAndRulesOfAnUpdate(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"userName": "renamed"})
	api.Update(Pilot, Vars{"remarks": "x"})
	api.Update(OtherAdmin, Vars{"userName": "pilot"})
	api.Update(Sample, Vars{"remarks": "touched since its creation"})
	before := api.Snapshot()
	Equal(t, refusalsIn(undo(api.As(ClubAdmin), Pilot, 2, OtherAdmin, 2, Sample, 1, ClubAdmin, 9)),
		"TAKEN[changes 0 userName] NOT_FOUND[changes 1] INVALID[changes 2] INVALID[changes 3]")
	Equal(t, refusalsIn(undo(api.Client, Pilot, 3, Pilot, 2)), "INVALID[changes 0]")
	Equal(t, refusalsIn(undo(api.As(Pilot), Pilot, 3)), "FORBIDDEN[changes 0 remarks]")
	Equal(t, undo(api.WithToken(""), Pilot, 3).Outcome(), "UNAUTHENTICATED")
	Equal(t, undo(api.NewAPIToken("demo-password", true), Pilot, 3).Outcome(), "FORBIDDEN")
	Equal(t, api.Snapshot(), before)
}

func TestUndoGivesNoRoleInAnotherClubAndConfirmsNoOtherAddress(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(ClubAdmin, Vars{"roleIds": nil, "emailConfirmed": false})
	api.Update(ClubAdmin, Vars{"clubId": OtherClub, "notificationEmail": "other@example.org"})
	answer := undo(api.Client, ClubAdmin, 2)
	Equal(t, []any{answer.Get("data.result.skipped.*.field"), versionOf(api, ClubAdmin)}, []any{[]string{"roleIds", "emailConfirmed"}, "3"})
}
