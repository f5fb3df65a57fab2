package graph_test

import (
	"fmt"
	"testing"

	. "flsusers/server/apitest"
)

// undoOne undoes one version. Its other arguments are given as GraphQL, such as "pastUndos: true".
func undoOne(c Client, id string, version int, arguments string) Answer {
	return c.GraphQL(`mutation($id: UUID!, $version: Int!) { result: undoChanges(changes: {userId: $id, version: $version} `+arguments+`) {
		users { status } undone { userId field } skipped { field } userErrors { code field reason text } } }`,
		Vars{"id": id, "version": version})
}

// undoPast undoes one version with pastUndos, and returns the fields that were undone and skipped, such as "[remarks] []".
// It also checks that a dry run foretells the answer.
func undoPast(c Client, id string, version int) string {
	c.T.Helper()
	dryRun := undoOne(c, id, version, "pastUndos: true, dryRun: true")
	answer := undoOne(c, id, version, "pastUndos: true")
	Equal(c.T, dryRun.Body, answer.Body, "the dry run")
	if answer.Outcome() != "ok" {
		return answer.Outcome()
	}
	return fmt.Sprint(answer.Get("data.result.undone.*.field"), answer.Get("data.result.skipped.*.field"))
}

func undoneVersions(c Client, id string) any {
	const query = `query($id: UUID!) { user(id: $id, includeDeleted: true) { history { nodes { undoneVersion } } } }`
	return c.GraphQL(query, Vars{"id": id}).Get("data.user.history.nodes.*.undoneVersion")
}

func TestChangesOfOneFieldAreUndoneAndRedoneInTurn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("anna", Vars{"remarks": "a"})
	api.Update(id, Vars{"remarks": "b"})
	api.Update(id, Vars{"remarks": "c"})
	Equal(t, undoOne(api.Client, id, 3, "").Get("data.result.undone"), []Vars{{"userId": id, "field": "remarks"}})
	Equal(t, undoOne(api.Client, id, 2, "").Get("data.result.skipped.*.field"), []string{"remarks"}, "without the argument")
	for _, step := range []struct {
		version              int
		report, remarks, why string
	}{
		{3, "[] []", "b", "the same change again"},
		{2, "[remarks] []", "a", "past the pair of 3 and 4"},
		{3, "[] [remarks]", "a", "an undo of an earlier change is a later change"},
		{5, "[remarks] []", "b", "a redo"},
		{4, "[remarks] []", "c", "a redo past the pair of 5 and 6"},
		{2, "[] [remarks]", "c", "a change that is redone counts again"},
		{3, "[remarks] []", "b", "a second undo, after the redo"},
		{2, "[remarks] []", "a", "past all of them"},
	} {
		Equal(t, []any{undoPast(api.Client, id, step.version), api.User(id)["remarks"]}, []any{step.report, step.remarks}, step.why)
	}
	Equal(t, undoneVersions(api.Client, id), []any{2, 3, 4, 5, 2, 3, nil, nil, nil})
}

func TestOnlyWhatAnUndoTookBackCancelsOut(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("anna", nil)
	api.Update(id, Vars{"friendlyName": "Two", "remarks": "two", "roleIds": []string{FirstRole, SecondRole}})
	api.Update(id, Vars{"friendlyName": "Three", "remarks": "three", "roleIds": nil})
	api.Update(id, Vars{"remarks": "four", "roleIds": SecondRole})
	Equal(t, undoPast(api.Client, id, 3), "[friendlyName roleIds] [remarks]")
	Equal(t, undoPast(api.Client, id, 2), "[friendlyName roleIds] [remarks roleIds]")
	user := api.User(id)
	Equal(t, []any{user["friendlyName"], user["remarks"], user["roleIds"]}, []any{"anna", "four", []string{SecondRole}})
	for _, version := range []int{4, 3, 2} {
		Contains(t, undoPast(api.Client, id, version), "[remarks roleIds] ")
	}
	Equal(t, []any{api.User(id)["remarks"], api.User(id)["roleIds"]}, []any{nil, []string{}})
}

func TestAnUndoOfThePreviousReleaseIsAnOrdinaryChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "b"})
	api.Update(Pilot, Vars{"remarks": "c"})
	undo(api.Client, Pilot, 3)
	api.SQL("UPDATE user_history SET undone_version = NULL RETURNING 1")
	Equal(t, undoPast(api.Client, Pilot, 2), "[] [remarks]")
}

func TestUndoAroundAMove(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id, board := api.NewUser("anna", nil), newRole(api.Client, "Board", Club)
	api.Update(id, Vars{"roleIds": board, "memberNumber": "7"})
	api.Update(id, Vars{"clubId": OtherClub})
	Equal(t, []any{undoPast(api.Client, id, 2), versionOf(api, id)}, []any{"[] []", "3"}, "the move has taken both already")
	start := now(api.Client)
	Equal(t, undoPast(api.Client, id, 3), "[clubId roleIds memberNumber] []")
	Equal(t, undoPast(api.Client, id, 2), "[roleIds memberNumber] []")

	const feed = `query($after: Cursor!) { changesSince(after: $after) { events { change { undoneVersion } } } }`
	for caller, want := range map[string][]any{ClubAdmin: {3, 2}, OtherAdmin: {nil}} {
		seen := api.As(caller).GraphQL(feed, Vars{"after": start})
		Equal(t, seen.Get("data.changesSince.events.*.change.undoneVersion"), want, "a club learns only that the user has left")
	}

	other := api.NewUser("berta", Vars{"memberNumber": "8"})
	api.Update(other, Vars{"clubId": OtherClub})
	api.Update(other, Vars{"memberNumber": "8"})
	Equal(t, []any{undoPast(api.Client, other, 2), numberOf(api.Client, other)}, []any{"[clubId] [memberNumber]", nil},
		"the way back drops the number that the other club gave")
}

func TestAMoveOutOfADeletedClubCannotBeUndone(t *testing.T) {
	t.Parallel()
	api := Start(t)
	club := api.Act("createClub", Vars{"name": "Gone"}, "club { id }").Text("data.result.club.id")
	id := api.NewUser("anna", Vars{"clubId": club, "roleIds": newRole(api.Client, "Board", club)})
	api.Update(id, Vars{"clubId": Club})
	Equal(t, api.Act("deleteClub", Vars{"id": club}).Outcome(), "ok")
	Equal(t, undoOne(api.Client, id, 2, "").Get("data.result.userErrors"), []Vars{{
		"code": "NOT_FOUND", "field": []string{"changes", "0", "clubId"}, "reason": "FORMER_CLUB_DELETED",
		"text": "Club: The former club has been deleted, so the move cannot be undone.",
	}})
}

func TestACreationIsUndoneOnceAllLaterChangesAre(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("anna", nil)
	api.Update(id, Vars{"remarks": "secret", "roleIds": FirstRole})
	Equal(t, undoPast(api.Client, id, 1), "INVALID changes.0")
	undoPast(api.Client, id, 2)
	Equal(t, undoOne(api.Client, id, 1, "").Outcome(), "INVALID changes.0", "without the argument")
	dryRun := undoOne(api.Client, id, 1, "pastUndos: true, dryRun: true")
	Equal(t, []any{dryRun.Get("data.result.users.*.status"), versionOf(api, id)}, []any{[]string{"DELETED"}, "3"})
	Equal(t, undoPast(api.Client, id, 1), "[deletedAt] []")

	api.Act("restoreUser", Vars{"id": id})
	Equal(t, undoPast(api.Client, id, 1), "INVALID changes.0", "somebody has wanted the user back")
	deleteUser(api.Client, id)
	api.Act("eraseUser", Vars{"id": id})
	Equal(t, undoPast(api.Client, id, 3), "NOT_FOUND changes.0")
	Equal(t, undoneVersions(api.Client, id), []any{nil, nil, nil, 1, 2, nil, nil})
}

func TestARestoreIsUndoneLikeACreation(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("anna", nil)
	deleteUser(api.Client, id)
	api.Act("restoreUser", Vars{"id": id})
	Equal(t, undoOne(api.Client, id, 3, "").Outcome(), "INVALID changes.0", "without the argument")
	api.Update(id, Vars{"remarks": "in use"})
	Equal(t, undoPast(api.Client, id, 3), "INVALID changes.0")
	undoPast(api.Client, id, 4)
	Equal(t, undoPast(api.Client, id, 3), "[deletedAt] []")
}

func TestUndoingARestoreTakesBackWhatCameWithIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("anna", Vars{"memberNumber": "3"})
	deleteUser(api.Client, id)
	api.NewUser("anna", Vars{"memberNumber": "3"})
	restore := func(number string) string {
		values := Vars{"userName": "anna2", "notificationEmail": "wrong@example.org"}
		entry := Vars{"id": id, "restore": true, "releaseNumber": true, "memberNumber": number, "values": values}
		return api.GraphQL(`mutation($members: [MemberInput!]!) { result: syncUsers(members: $members) { userErrors { code field } } }`,
			Vars{"members": []Vars{entry}}).Outcome()
	}
	api.NewUser("holder", Vars{"memberNumber": "4"})
	Contains(t, restore("4"), "members.0")
	Equal(t, restore("5"), "ok")
	Equal(t, undoPast(api.Client, id, 3), "[deletedAt] []")
	Equal(t, api.SQL("SELECT concat_ws(' ', user_name, notification_email, member_number) FROM users WHERE id = ? AND deleted_at IS NOT NULL", id),
		"anna user@example.org 3")
}

func TestAFormerNumberThatIsTakenIsSkipped(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := api.NewUser("leaver", Vars{"memberNumber": "3"})
	api.Update(id, Vars{"memberNumber": nil, "state": "DISABLED"})
	api.NewUser("joiner", Vars{"memberNumber": "3"})
	Contains(t, undoOne(api.Client, id, 2, "").Outcome(), "changes.0")
	Equal(t, undoPast(api.Client, id, 2), "[accountState] [memberNumber]")
	Equal(t, undoPast(api.Client, id, 2), "[] [memberNumber]")
	Equal(t, versionOf(api, id), "3")
}
