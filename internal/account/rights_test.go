package account

import (
	"testing"

	"github.com/google/uuid"
)

func TestWhoSeesAndManagesWhom(t *testing.T) {
	for _, c := range []struct {
		name          string
		caller, user  *User
		sees, manages bool
	}{
		{"a system administrator manages other clubs too", systemAdmin, stranger, true, true},
		{"a system administrator manages another", systemAdmin, person(otherClub, SystemAdministrator), true, true},
		{"a club administrator manages the club's members", clubAdmin, member, true, true},
		{"club administrators manage each other", clubAdmin, secondClubAdmin, true, true},
		{"a club administrator manages the own account", clubAdmin, clubAdmin, true, true},
		{"a club administrator only sees a system administrator", clubAdmin, systemAdmin, true, false},
		{"a club administrator only sees the scheduled jobs' user", clubAdmin, scheduledJobs, true, false},
		{"a club administrator does not see other clubs", clubAdmin, stranger, false, false},
		{"nobody manages a deleted user", systemAdmin, like(member, deleted), true, false},
		{"a member sees the own account", member, member, true, false},
		{"a member sees nobody else", member, secondMember, false, false},
		{"the scheduled jobs' user is a member like any other here", scheduledJobs, member, false, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			caller := c.caller.AsCaller()
			if sees, manages := caller.Sees(c.user), caller.Manages(c.user); sees != c.sees || manages != c.manages {
				t.Errorf("sees: %v, manages: %v", sees, manages)
			}
		})
	}
}

func ids(roles ...uuid.UUID) []uuid.UUID { return roles }

func TestWhoMayChangeWhat(t *testing.T) {
	for _, c := range []struct {
		name         string
		caller, user *User
		patch        Patch
		want         string
	}{
		{"a member changes the own name, address and language", member, member,
			Patch{FriendlyName: "New", NotificationEmail: "new@example.org", LanguageID: int32(2)}, "sets friendlyName, notificationEmail, languageId"},
		{"a member changes no other own field", member, member,
			Patch{Remarks: "new", UserName: "new", RoleIDs: ids(flightOperator)}, "FORBIDDEN remarks, FORBIDDEN userName, FORBIDDEN roleIds"},
		{"a member may send back a value that stays", member, member, Patch{UserName: "name", ClubID: ourClub}, "ok"},
		{"a member's word on the confirmation and the password is ignored", member, member,
			Patch{EmailConfirmed: false, ForcePasswordChangeNextLogon: true}, "ok"},
		{"a club administrator changes a member", clubAdmin, member,
			Patch{Remarks: nil, AccountState: int32(10), EmailConfirmed: false}, "sets remarks, accountState, emailConfirmed"},
		{"a club administrator makes another one", clubAdmin, member, Patch{AddRoleIDs: ids(ClubAdministrator)}, "sets roleIds"},
		{"a club administrator makes no system administrator", clubAdmin, member, Patch{RoleIDs: ids(SystemAdministrator)}, "FORBIDDEN roleIds"},
		{"a club administrator does not grant WorkflowExecutor", clubAdmin, clubAdmin, Patch{AddRoleIDs: ids(WorkflowExecutor)}, "FORBIDDEN addRoleIds"},
		{"a club administrator moves nobody", clubAdmin, member, Patch{ClubID: otherClub}, "FORBIDDEN clubId"},
		{"a club administrator does not touch a system administrator", clubAdmin, systemAdmin, Patch{FriendlyName: "New"}, "FORBIDDEN friendlyName"},
		{"a system administrator moves and promotes", systemAdmin, stranger,
			Patch{ClubID: ourClub, RoleIDs: ids(SystemAdministrator)}, "sets clubId, roleIds"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := outcome(Rules{}.Update(c.caller.AsCaller(), c.user, c.patch)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestWhoMayActOnAUser(t *testing.T) {
	for _, c := range []struct {
		name         string
		decide       func(Caller, *User) Change
		caller, user *User
		want         string
	}{
		{"an administrator deletes a member", Delete, clubAdmin, member, "ok"},
		{"a member cannot delete the own account", Delete, member, member, "FORBIDDEN"},
		{"an administrator restores a deleted member", Restore, clubAdmin, like(member, deleted), "ok"},
		{"a club administrator restores no system administrator", Restore, clubAdmin, like(systemAdmin, deleted), "FORBIDDEN"},
		{"an erased user stays so", Restore, systemAdmin, like(member, erased), "INVALID id"},
		{"only a deleted user is erased", Erase, systemAdmin, member, "INVALID id"},
		{"a member signs out everywhere", SignOutEverywhere, member, member, "ok"},
		{"a club administrator signs out no system administrator", SignOutEverywhere, clubAdmin, systemAdmin, "FORBIDDEN"},
		{"a member cannot lift the own block", Unblock, member, like(member, blocked), "FORBIDDEN"},
		{"an administrator hands over a link", HandOverLink, clubAdmin, member, "ok"},
		{"a member makes no link, which would need no old password", HandOverLink, member, member, "FORBIDDEN"},
		{"a disabled user gets no link", HandOverLink, clubAdmin, like(member, disabled), "INVALID id"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := outcome(c.decide(c.caller.AsCaller(), c.user)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestALinkWorksWhileItsMakerCouldMakeIt(t *testing.T) {
	for _, c := range []struct {
		name  string
		maker *User
		works bool
	}{
		{"the maker is still an administrator", clubAdmin, true},
		{"the maker is demoted", secondMember, false},
		{"the maker has moved", person(otherClub, ClubAdministrator), false},
		{"the maker is disabled", like(systemAdmin, disabled), false},
		{"the maker is deleted", like(systemAdmin, deleted), false},
	} {
		t.Run(c.name, func(t *testing.T) {
			if works := MayHandOver(c.maker, member, false); works != c.works {
				t.Errorf("works: %v", works)
			}
		})
	}
}
