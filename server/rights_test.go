package server_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	. "flsusers/server/apitest"
)

// TestRightsTable tries each caller on each target and field, through both doors.
func TestRightsTable(t *testing.T) {
	t.Parallel()
	changes := []struct {
		field, member string
		value         any
	}{
		{"clubId", "ClubId", nil}, // The other club, set below.
		{"friendlyName", "FriendlyName", "changed"},
		{"notificationEmail", "NotificationEmail", "changed"},
		{"personId", "PersonId", Nothing},
		{"remarks", "Remarks", "changed"},
		{"userName", "UserName", "changed"},
		{"roleIds", "UserRoleIds", []string{FirstRole}},
		{"roleIds", "UserRoleIds", []string{FirstRole, ClubAdministrator}},
		{"roleIds", "UserRoleIds", []string{FirstRole, SystemAdministrator}},
		{"roleIds", "UserRoleIds", []string{FirstRole, WorkflowExecutor}},
		{"accountState", "AccountState", 2},
		{"lastPasswordChangeOn", "LastPasswordChangeOn", "2020-01-01T00:00:00Z"},
		{"forcePasswordChangeNextLogon", "ForcePasswordChangeNextLogon", true},
		{"emailConfirmed", "EmailConfirmed", false},
		{"languageId", "LanguageId", 2},
	}
	// One letter for each change above: allowed, forbidden, ignored, or not found.
	const all, managed, own, none, hidden = "aaaaaaaaaaaaaaa", "faaaaaaaffaaaaa", "faaffffffffiiia", "fffffffffffffff", "nnnnnnnnnnnnnnn"
	targets := []string{"admin", "clubadmin", "pilot", "executor", "executing clubadmin", "otheradmin"}
	table := map[string][]string{
		"admin":               {all, all, all, all, all, all},
		"clubadmin":           {none, managed, managed, none, none, hidden},
		"pilot":               {hidden, hidden, own, hidden, hidden, hidden},
		"executor":            {hidden, hidden, hidden, own, hidden, hidden},
		"executing clubadmin": {none, managed, managed, none, own, hidden},
		"otheradmin":          {hidden, hidden, hidden, hidden, hidden, managed},
	}

	for callerName, row := range table {
		t.Run(callerName, func(t *testing.T) {
			t.Parallel()
			api := Start(t)
			root := api.As(api.NewUser("root", Vars{"roleIds": []string{SystemAdministrator}}))
			ids := map[string]string{
				"admin": Admin, "clubadmin": ClubAdmin, "pilot": Pilot, "otheradmin": OtherAdmin,
				"executor":            api.NewUser("executor", Vars{"roleIds": []string{WorkflowExecutor}}),
				"executing clubadmin": api.NewUser("executing clubadmin", Vars{"roleIds": []string{WorkflowExecutor, ClubAdministrator}}),
			}
			caller := api.As(ids[callerName])
			for i, rights := range row {
				id := ids[targets[i]]
				path, original := "/api/v1/users/"+id, root.User(id)
				record, seen := root.Get(path), caller.Get(path)
				if Equal(t, seen.Status == 404, rights == hidden, targets[i]); rights != hidden {
					Equal(t, []any{seen.Get("CanUpdateRecord"), seen.Get("CanDeleteRecord")}, []bool{rights != none, rights == all || rights == managed}, targets[i])
					Equal(t, caller.Do("PUT", path, seen.Body).Body, seen.Body, "a record sent back unchanged")
				}
				for j, change := range changes {
					if change.value == nil {
						change.value = map[any]string{Club: OtherClub, OtherClub: Club}[original["clubId"]]
					}
					about, want := fmt.Sprint(targets[i], " ", change), maps.Clone(original)
					if rights[j] == 'a' {
						want[change.field] = change.value
					}
					check := func(got, wanted any) {
						t.Helper()
						Equal(t, got, wanted, about)
						Equal(t, root.User(id), want, about)
						Equal(t, root.Update(id, original).Outcome(), "ok")
					}
					check(caller.Update(id, Vars{change.field: change.value}).Outcome(),
						map[byte]string{'a': "ok", 'i': "ok", 'f': "FORBIDDEN input." + change.field, 'n': "NOT_FOUND id"}[rights[j]])
					body := record.Get("").(Vars)
					body[change.member] = change.value
					check(caller.Do("PUT", path, JSON(body)).Status, map[byte]int{'a': 200, 'i': 200, 'f': 403, 'n': 404}[rights[j]])
				}
			}
		})
	}
}

func TestAUserOutOfSightLooksLikeNobody(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	Equal(t, pilot.Update(Admin, Vars{"userName": ""}, "expectedVersion: 9").Body, pilot.Update(Nothing, Vars{"userName": ""}, "expectedVersion: 9").Body)
	Equal(t, pilot.Do("PUT", "/api/v1/users/"+Admin, "{}").Body, pilot.Do("PUT", "/api/v1/users/"+Nothing, "{}").Body)
	Equal(t, pilot.Update(Pilot, Vars{"userName": "admin"}).Outcome(), "FORBIDDEN input.userName", "TAKEN would tell that the name exists")
}

func TestADemotionHoldsAtOnceOnEveryReplica(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := Serve(t, api.DatabaseURL).As(ClubAdmin)
	Equal(t, clubAdmin.Update(Pilot, Vars{"remarks": "before"}).Outcome(), "ok")
	api.Update(ClubAdmin, Vars{"roleIds": nil})
	Equal(t, clubAdmin.Update(Pilot, Vars{"remarks": "after"}).Outcome(), "NOT_FOUND id")
}

// TestRightsToActOnAUser tries each caller on each target, with each mutation that is about one user.
func TestRightsToActOnAUser(t *testing.T) {
	t.Parallel()
	roles := map[string][]string{
		"admin": {SystemAdministrator}, "clubadmin": {ClubAdministrator}, "pilot": nil, "executor": {WorkflowExecutor},
		"executing clubadmin": {WorkflowExecutor, ClubAdministrator}, "otheradmin": {ClubAdministrator},
	}
	// One letter for each target, and a last one for the caller itself: allowed, forbidden, or not found.
	targets := []string{"admin", "clubadmin", "pilot", "executor", "executing clubadmin", "otheradmin"}
	table := map[string]string{
		"admin": "aaaaaaa", "clubadmin": "faaffna", "pilot": "nnnnnnf", "executor": "nnnnnnf", "executing clubadmin": "faaffnf", "otheradmin": "nnnnnaa",
	}
	outcomes := map[byte]string{'a': "ok", 'f': "FORBIDDEN", 'n': "NOT_FOUND id"}
	api := Start(t, StartMailServer(t, "smtp").Use)
	users := 0
	newUser := func(kind string) string {
		users++
		fields := Vars{"roleIds": roles[kind]}
		if kind == "otheradmin" {
			fields["clubId"] = OtherClub
		}
		return api.NewUser(fmt.Sprint(kind, users), fields)
	}
	for kind, rights := range table {
		own := newUser(kind)
		caller := api.As(own)
		for i, targetKind := range targets {
			target, want := Vars{"id": newUser(targetKind)}, outcomes[rights[i]]
			for _, mutation := range []string{"inviteUser", "createPasswordLink", "unblockUser", "signOutEverywhere"} {
				Equal(t, caller.Act(mutation, target).Outcome(), want, kind, mutation, targetKind)
				Equal(t, api.WithToken("").Act(mutation, target).Outcome(), "UNAUTHENTICATED")
			}
			reclaiming := Vars{"id": target["id"], "since": "2020-01-01T00:00:00Z", "dryRun": true}
			Equal(t, caller.Act("reclaimAccount", reclaiming).Outcome(), want, kind, "reclaimAccount", targetKind)
			Equal(t, api.WithToken("").Act("reclaimAccount", reclaiming).Outcome(), "UNAUTHENTICATED")
			for _, mutation := range []string{"restoreUser", "eraseUser"} {
				api.Act("deleteUser", target)
				Equal(t, api.WithToken("").Act(mutation, target).Outcome(), "UNAUTHENTICATED")
				Equal(t, caller.Act(mutation, target).Outcome(), want, kind, mutation, targetKind)
			}
		}
		for _, mutation := range []string{"inviteUser", "createPasswordLink", "unblockUser"} {
			Equal(t, caller.Act(mutation, Vars{"id": own}).Outcome(), outcomes[rights[len(targets)]], kind, mutation, "self")
		}
		reclaiming := Vars{"id": own, "since": "2020-01-01T00:00:00Z", "dryRun": true}
		Equal(t, caller.Act("reclaimAccount", reclaiming).Outcome(), outcomes[rights[len(targets)]], kind, "reclaimAccount", "self")
		editable := caller.GraphQL(`{ viewer { editableFields } }`, nil).Get("data.viewer.editableFields").([]any)
		for field, isEditable := range map[any]bool{"friendlyName": true, "roleIds": rights[len(targets)] == 'a', "clubId": kind == "admin"} {
			Equal(t, slices.Contains(editable, field), isEditable, kind, field)
		}
		mayRename := "FORBIDDEN"
		if kind == "admin" {
			mayRename = "ok"
		}
		Equal(t, caller.Act("updateClub", Vars{"id": Club, "name": kind}).Outcome(), mayRename, kind)
		Equal(t, caller.Act("signOutEverywhere", Vars{"id": own}).Outcome(), "ok", kind)
	}
	Equal(t, api.GraphQL(`{ viewer { club { name } } }`, nil).Get("data.viewer.club.name"), "admin")
	Equal(t, api.Act("updateClub", Vars{"id": Nothing, "name": "x"}).Outcome(), "NOT_FOUND id")
	Equal(t, api.Act("updateClub", Vars{"id": Club, "name": " "}).Outcome(), "REQUIRED name")
}
