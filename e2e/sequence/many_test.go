package sequence

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	. "flsusers/server/apitest"
)

// edit is a change that a list or an import can make.
type edit struct {
	input Vars
	// apply has the model follow.
	apply func(*account)
}

func (w *world) pickEdit() edit {
	role, club, reader := pick(w, roles...), pick(w, Club, Club, OtherClub), pick(w, w.actors...)
	enable := edit{Vars{"accountState": 1}, func(a *account) { a.isActive = true }}
	return pick(w, enable, enable,
		edit{Vars{"accountState": 10}, func(a *account) { a.isActive = false }},
		edit{Vars{"roleIds": roleIDs(role)}, func(a *account) { a.role = role }},
		edit{Vars{"clubId": club}, func(a *account) { a.club = club }},
		edit{Vars{"notificationEmail": reader.address()}, func(a *account) { a.mailbox = reader }},
	)
}

func (w *world) follow(e edit, a *account) {
	before := *a
	e.apply(a)
	if !a.isActive || a.mailbox != before.mailbox {
		w.end(a, mailedCode, link, addressCode)
	}
	if a.club != before.club || a.isPrivileged() && a.role != before.role {
		w.end(a, link)
	}
}

// mayMake knows that anyone who sees an account may send the values that it has.
func (c call) mayMake(e edit, a *account) bool {
	after, caller := *a, c.session.opens
	e.apply(&after)
	switch {
	case after == *a:
		return true
	case after.mailbox != a.mailbox && a == caller:
		return !c.session.isScript
	}
	return caller.manages(a) && caller.manages(&after)
}

func updateList(w *world) {
	const mutation = `mutation($ids: [UUID!]!, $input: UpdateUserInput!) { result: updateUsers(ids: $ids, input: $input) { userErrors { code } } }`
	c, other, e := w.newCall(), w.pickAccount(), w.pickEdit()
	answer := c.client.GraphQL(mutation, Vars{"ids": []string{c.target.id, other.id}, "input": e.input})
	if c.worked("updateUsers", c.mayMake(e, c.target) && c.mayMake(e, other), answer) {
		c.story[len(c.story)-1] += fmt.Sprint(" and ", other.name, ": ", e.input)
		w.follow(e, c.target)
		w.follow(e, other)
	}
}

func deleteList(w *world) {
	c := w.newCall()
	if c.worked("deleteUsers", c.manages(), c.client.Act("deleteUsers", Vars{"ids": []string{c.target.id}})) {
		w.deleted(c.target)
	}
}

// importUser has the operator, who may do anything, import a file in which one account differs.
func importUser(w *world) {
	a, e := w.pickAccount(), w.pickEdit()
	after := *a
	e.apply(&after)
	state := map[bool]string{true: "1", false: "10"}[after.isActive]
	values := []string{a.id, after.club, a.name, a.name, after.mailbox.address(), "1", state}
	dir := w.root.T.TempDir()
	write := func(table string, lines ...string) string {
		path := filepath.Join(dir, table+".csv")
		Equal(w.root.T, os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600), nil)
		return "--" + table + "=" + path
	}
	grant := a.id + "," + cmp.Or(after.role, FirstRole) // A file without grants would leave the roles alone.
	output := w.command("import", "--update", write("user-roles", "UserId,RoleId", grant),
		write("clubs", "ClubId,Clubname", Club+",Demo", OtherClub+",Other"),
		write("users", "UserId,ClubId,Username,FriendlyName,NotificationEmail,EmailConfirmed,AccountState", strings.Join(values, ",")))
	Contains(w.root.T, output, "Users: 0 new")
	if !a.isDeleted {
		w.tell("import", "the operator imports %s with %v", a.name, e.input)
		w.follow(e, a)
	}
}
