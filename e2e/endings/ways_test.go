package endings

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// way is one way in, on which an event happens to the subject. It returns "ok".
type way struct {
	event, name string
	// token is the subject's that makes the change, or that is ended. It is empty if there is none.
	token string
	take  func(*subject) string
}

// parts has a way for each of several events that are joined by a plus. Together they end what any of them does.
// If each has a token of its own, the tokens are joined alike.
func (w way) parts() (parts []way) {
	tokens := strings.Split(w.token, " + ")
	for i, event := range strings.Split(w.event, " + ") {
		parts = append(parts, way{event: event, token: tokens[min(i, len(tokens)-1)]})
	}
	return parts
}

func (w way) String() string {
	return w.event + ", by " + w.name + ":"
}

const (
	chosen       = "a chosen password"
	identityHash = "AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw=="
)

var ways = slices.Concat(
	passwordWays,
	edit{"a new address", Vars{"notificationEmail": "new@example.org"},
		Vars{"NotificationEmail": "new@example.org"}, Vars{"NotificationEmail": "new@example.org"}}.ways(false),
	edit{"a confirmation taken back", Vars{"emailConfirmed": false}, Vars{"EmailConfirmed": false}, Vars{"EmailConfirmed": 0}}.ways(false),
	edit{move, Vars{"clubId": OtherClub}, Vars{"ClubId": OtherClub}, Vars{"ClubId": OtherClub}}.ways(false),
	edit{"a new role that a club administrator cannot grant", Vars{"addRoleIds": WorkflowExecutor},
		Vars{"UserRoleIds": []string{ClubAdministrator, SystemAdministrator}}, Vars{"RoleId": ClubAdministrator + " " + SystemAdministrator}}.ways(false),
	edit{"a role taken away", Vars{"roleIds": []string{}}, Vars{"UserRoleIds": []string{}}, Vars{"RoleId": FirstRole}}.ways(false),
	edit{"disabling or locking", Vars{"accountState": 10}, Vars{"AccountState": 2}, Vars{"AccountState": 10}}.ways(false),
	edit{hardenedDisabling, Vars{"accountState": 10}, Vars{"AccountState": 2}, Vars{"AccountState": 10}}.ways(true),
	clubAdministratorWays(),
	otherWays,
	browserWays,
)

const move = "a move to another club"

// hardenedDisabling is two events at once.
const hardenedDisabling = "disabling or locking + disabling, locking or activating, with `--harden`"

var passwordWays = []way{
	{"a new password, by typing the old one", "changePassword", signIn, func(u *subject) string {
		return u.tokens[signIn].Act("changePassword", Vars{"oldPassword": demo.Password, "newPassword": chosen}).Outcome()
	}},
	{"a new password, by typing the old one", "the legacy route", signIn, func(u *subject) string {
		return outcome(u.tokens[signIn].Do("PUT", "/api/v1/users/changepassword", JSON(Vars{"OldPassword": demo.Password, "NewPassword": chosen})))
	}},
	{"a new password, through a link", "a mailed link", "", func(u *subject) string { return u.reset(u.sentCode("RESET", "RESET")) }},
	{"a new password, through a link", "a handed-over link", "", func(u *subject) string { return u.reset(handOver(u.Client, u.id)) }},
	{"a new password, set by an administrator", "setPassword", "", func(u *subject) string {
		return u.Act("setPassword", Vars{"id": u.id, "newPassword": chosen}).Outcome()
	}},
	{"a new password, set by an administrator", "one's own setPassword", signIn, func(u *subject) string {
		return u.tokens[signIn].Act("setPassword", Vars{"id": u.id, "newPassword": chosen}).Outcome()
	}},
	{"a new password, set by an administrator", "the command line", "", func(u *subject) string {
		return u.run(chosen+"\n", "admin", "set-password", "--user-name", u.name)
	}},
	{"a new password, set by an administrator", "reclaimAccount", "", func(u *subject) string { return u.reclaim(u.Client) }},
	{"a new password, set by an administrator", "one's own reclaimAccount", signIn, func(u *subject) string {
		return u.reclaim(u.tokens[signIn])
	}},
	{"a new password, imported", "import", "", func(u *subject) string {
		return u.importWith(Vars{"PasswordHash": identityHash, "LastPasswordChangeOn": "2020-01-02 03:04:05"})
	}},
}

var otherWays = []way{
	{"asking to change the address, even to the same one", "asking for a new one", "", func(u *subject) string { return u.askFor("other@example.org") }},
	{"asking to change the address, even to the same one", "asking for the present one", "", func(u *subject) string {
		return u.askFor("subject@example.org")
	}},
	{"a new address", "its link", "", func(u *subject) string {
		return u.WithToken("").Act("confirmEmail", Vars{"id": u.id, "code": u.sentCode("ADDRESS_REQUEST", "NEW_ADDRESS")}).Outcome()
	}},
	{"disabling, locking or activating, with `--harden`", "activating", "", func(u *subject) string {
		u.Update(u.id, Vars{"accountState": 10})
		// That has ended some links, so the subject gets new ones.
		u.forgetEnded()
		u.addMails("Mailed links", "reset", "RESET", "RESET")
		u.addMails("Address request", "request", "ADDRESS_REQUEST", "NEW_ADDRESS")
		u.addCode("Links for the user", "a link", u.sentCode("PASSWORD_LINK", "HANDED_OVER"))
		u.add("Sign-ins at apps", "a left-over", "SELECT FROM tokens WHERE id = ?", u.SQL(
			"INSERT INTO tokens (hash, user_id, expires_at, app_id) VALUES (sha256(?::bytea), ?, 'infinity', ?) RETURNING id", u.name, u.id, u.apps[atAnyonesApp].ID))
		return u.hardened.Update(u.id, Vars{"accountState": 1}).Outcome()
	}},
	{"deletion", "deleteUser", "", func(u *subject) string { return u.Act("deleteUser", Vars{"id": u.id}).Outcome() }},
	{"deletion", "deleteUsers", "", func(u *subject) string { return u.Act("deleteUsers", Vars{"ids": u.inAList()}).Outcome() }},
	{"deletion", "the legacy route", "", func(u *subject) string { return outcome(u.Do("DELETE", "/api/v1/users/"+u.id, "")) }},
	{"deletion", "import", "", func(u *subject) string { return u.importWith(Vars{"IsDeleted": 1}) }},
	{"a second factor turned on", "confirmSecondFactor", signIn, func(u *subject) string {
		u.tokens[signIn].TurnOnSecondFactor(demo.Password)
		return "ok"
	}},
	{"signing out everywhere", "an administrator", "", func(u *subject) string { return u.Act("signOutEverywhere", Vars{"id": u.id}).Outcome() }},
	{"signing out everywhere", "oneself", signIn, func(u *subject) string {
		return u.tokens[signIn].Act("signOutEverywhere", Vars{"id": u.id}).Outcome()
	}},
	endSession("the end of one sign-in", signIn),
	endSession("the end of one read-only API token", reader),
	endSession("the end of one API token that can write", script),
	endSession("the end of one sign-in at an app", atAnyonesApp),
	signOut("the end of one sign-in at an app", atAnyonesApp),
	{"the end of one sign-in at an app", "revocation", atAnyonesApp, func(u *subject) string {
		u.appSignIns[atAnyonesApp].isEndedByItsApp = true
		return outcome(u.apps[atAnyonesApp].Post("/oidc/revoke", "token", u.tokens[atAnyonesApp].Token))
	}},
	signOut("the end of one sign-in", signIn),
	signOut("the end of one API token that can write", script),
}

// clubAdministratorWays each begin by taking the role away, since the subject has it.
func clubAdministratorWays() []way {
	const event = "becoming a club administrator"
	input := Vars{"addRoleIds": ClubAdministrator}
	promotions := edit{event, input, Vars{"UserRoleIds": []string{ClubAdministrator}}, Vars{"RoleId": ClubAdministrator}}.ways(false)
	promotions = append(promotions,
		way{event, "syncUsers", "", func(u *subject) string {
			const mutation = `mutation($member: MemberInput!) { result: syncUsers(members: [$member]) { userErrors { code } } }`
			return u.GraphQL(mutation, Vars{"member": Vars{"memberNumber": u.name, "id": u.id, "values": input}}).Outcome()
		}},
		way{event, "undoChanges", "", func(u *subject) string {
			const mutation = `mutation($id: UUID!) { result: undoChanges(changes: {userId: $id, version: 2}) { userErrors { code } } }`
			return u.GraphQL(mutation, Vars{"id": u.id}).Outcome()
		}})
	for i, promotion := range promotions {
		promotions[i].take = func(u *subject) string {
			u.demote()
			return promotion.take(u)
		}
	}
	return promotions
}

func endSession(event, token string) way {
	return way{event, "endSession", token, func(u *subject) string { return u.Act("endSession", Vars{"id": sessionOf(u.tokens[token])}).Outcome() }}
}

func signOut(event, token string) way {
	return way{event, "signOut", token, func(u *subject) string {
		return u.tokens[token].GraphQL(`mutation { signOut { signedOut } }`, nil).Outcome()
	}}
}

// edit is an event that a change of fields brings about, in the words of GraphQL, of the legacy routes and of an import.
type edit struct {
	event                  string
	input, record, columns Vars
}

func (e edit) ways(isHardened bool) []way {
	api := func(u *subject) *API { return map[bool]*API{false: u.API, true: u.hardened}[isHardened] }
	return []way{
		{e.event, "updateUser", "", func(u *subject) string { return api(u).Update(u.id, e.input).Outcome() }},
		{e.event, "updateUsers", "", func(u *subject) string {
			const mutation = `mutation($ids: [UUID!]!, $input: UpdateUserInput!) { result: updateUsers(ids: $ids, input: $input) { userErrors { code } } }`
			return api(u).GraphQL(mutation, Vars{"ids": u.inAList(), "input": e.input}).Outcome()
		}},
		{e.event, "the PUT", "", func(u *subject) string {
			record := u.Get("/api/v1/users/" + u.id).Get("").(Vars)
			maps.Copy(record, e.record)
			return outcome(api(u).Do("PUT", "/api/v1/users/"+u.id, JSON(record)))
		}},
		{e.event, "import", "", func(u *subject) string { return u.importWith(e.columns, fmt.Sprint("--harden=", isHardened)) }},
	}
}

func outcome(legacy Answer) string {
	if legacy.Status == http.StatusOK || legacy.Status == http.StatusNoContent {
		return "ok"
	}
	return legacy.Body
}

func (u *subject) inAList() []string {
	return []string{u.NewUser("beside "+u.name, nil), u.id}
}

func (u *subject) reset(code string) string {
	return u.WithToken("").Act("resetPassword", Vars{"id": u.id, "code": code, "newPassword": chosen}).Outcome()
}

func (u *subject) reclaim(by Client) string {
	arguments := Vars{"id": u.id, "since": "2020-01-01T00:00:00Z", "password": demo.Password, "newPassword": chosen}
	return by.Act("reclaimAccount", arguments).Outcome()
}

func (u *subject) askFor(address string) string {
	return u.tokens[signIn].Act("requestAddressChange", Vars{"newAddress": address, "password": demo.Password}).Outcome()
}

func (u *subject) run(input string, args ...string) string {
	output := u.program.Run(u.T, input, append(args, "--database-url", u.DatabaseURL)...)
	if strings.HasPrefix(output, "0 ") {
		return "ok"
	}
	return output
}

// importWith runs `import --update` on files that differ from the subject in these columns.
func (u *subject) importWith(columns Vars, flags ...string) string {
	row := Vars{
		"UserId": u.id, "ClubId": Club, "Username": u.name, "FriendlyName": u.name, "NotificationEmail": "subject@example.org",
		"EmailConfirmed": 1, "AccountState": 1, "RoleId": ClubAdministrator,
	}
	maps.Copy(row, columns)
	var header, values []string
	for column, value := range row {
		header, values = append(header, column), append(values, fmt.Sprint(value))
	}
	grants := "UserId,RoleId"
	for role := range strings.FieldsSeq(fmt.Sprint(row["RoleId"])) {
		grants += "\n" + u.id + "," + role
	}
	dir := u.T.TempDir()
	users, clubs, roles := filepath.Join(dir, "users.csv"), filepath.Join(dir, "clubs.csv"), filepath.Join(dir, "roles.csv")
	Equal(u.T, os.WriteFile(roles, []byte(grants), 0o600), nil)
	Equal(u.T, os.WriteFile(users, []byte(strings.Join(header, ",")+"\n"+strings.Join(values, ",")), 0o600), nil)
	Equal(u.T, os.WriteFile(clubs, []byte("ClubId,Clubname\n"+Club+",Demo\n"+OtherClub+",Other"), 0o600), nil)
	return u.run("", append([]string{"import", "--update", "--clubs", clubs, "--users", users, "--user-roles", roles}, flags...)...)
}
