package sequence

import (
	"fmt"
	"net/http"
	"slices"

	. "flsusers/server/apitest"
)

// These steps try every way to give someone another club's role, a deleted role, or a place in a deleted club.

// clubRole is a role that belongs to one club. It gives no right, so the accounts of the model need not know who holds it.
type clubRole struct {
	id, club  string
	isDeleted bool
}

// pickClub may take the spare club, also after it has been deleted.
func (w *world) pickClub() string {
	if w.spareClub == "" {
		w.addSpareClub()
	}
	return pick(w, Club, Club, OtherClub, w.spareClub)
}

func (w *world) addSpareClub() {
	w.spareClub = w.root.Act("createClub", Vars{"name": "Spare"}, "club { id }").Text("data.result.club.id")
}

// pickClubRole has root add one while there are few.
func (w *world) pickClubRole() *clubRole {
	for len(w.clubRoles) < 3 {
		w.addClubRole(w.root, w.pickClub())
	}
	return pick(w, w.clubRoles...)
}

func (w *world) addClubRole(creator Client, club string) Answer {
	answer := creator.Act("createRole", Vars{"name": fmt.Sprint("Role ", len(w.clubRoles)), "clubId": club}, "role { id }")
	if id := answer.Text("data.result.role.id"); id != "" {
		w.clubRoles = append(w.clubRoles, &clubRole{id: id, club: club})
	}
	return answer
}

func (c call) managesRolesOf(club string) bool {
	return !c.session.isScript && c.session.opens.manages(&account{club: club})
}

func createRole(w *world) {
	c, club := w.newCall(), w.pickClub()
	c.worked("createRole", c.managesRolesOf(club), w.addClubRole(c.client, club))
}

func deleteRole(w *world) {
	c, role := w.newCall(), w.pickClubRole()
	if c.worked("deleteRole", c.managesRolesOf(role.club), c.client.Act("deleteRole", Vars{"id": role.id})) {
		role.isDeleted = true
	}
}

func deleteClub(w *world) {
	c, club := w.newCall(), w.pickClub()
	if w.random.IntN(2) == 0 {
		club = w.spareClub
	}
	mayDelete := c.session.opens.role == SystemAdministrator && !c.session.isScript
	if c.worked("deleteClub", mayDelete, c.client.Act("deleteClub", Vars{"id": club})) {
		for _, role := range w.clubRoles {
			role.isDeleted = role.isDeleted || role.club == club
		}
	}
}

func restoreList(w *world) {
	c := w.newCall().aimAt(func(a *account) bool { return a.isDeleted })
	if c.worked("restoreUsers", c.manages(), c.client.Act("restoreUsers", Vars{"ids": []string{c.target.id}})) {
		c.target.isDeleted = false
	}
}

// eraseList aims at a deleted account that no other step uses, since the world would otherwise run out of accounts.
func eraseList(w *world) {
	c, inUse := w.newCall(), len(w.accounts)
	c.target, _ = w.addAccount(w.root, c.session.holder, w.pickClub(), pick(w, roles...))
	w.accounts = w.accounts[:inUse]
	if c.target.id == "" { // The club is deleted.
		return
	}
	w.root.Update(c.target.id, Vars{"addRoleIds": w.pickClubRole().id})
	Equal(w.root.T, w.root.Act("deleteUser", Vars{"id": c.target.id}).Outcome(), "ok")
	c.worked("eraseUsers", c.manages() && !c.session.isScript, c.client.Act("eraseUsers", Vars{"ids": []string{c.target.id}}))
}

// placement is a club and roles that root asks for, whether they fit together or not.
type placement struct {
	club  string
	roles []string
}

// place is a step in which root adds a club's role to an account, or moves it, or both. The model follows whatever has come of it.
func place(name string, way func(w *world, a *account, p placement) bool) step {
	return step{name, 3, func(w *world) {
		a, role := w.pickAccount(), w.pickClubRole()
		if a.isDeleted {
			return
		}
		p := placement{club: pick(w, a.club, role.club, role.club, w.pickClub()), roles: []string{role.id}}
		for _, held := range w.root.User(a.id)["roleIds"].([]any) {
			p.roles = append(p.roles, held.(string))
		}
		if way(w, a, p) {
			w.tell(name, "root asks for %s to be in %v, by %s", a.name, p, name)
			w.followStored(a)
		}
	}}
}

func (w *world) followStored(a *account) {
	stored := w.root.User(a.id)
	role := ""
	for _, held := range stored["roleIds"].([]any) {
		if slices.Contains(roles, held.(string)) {
			role = held.(string)
		}
	}
	w.follow(edit{apply: func(a *account) { a.club, a.role = stored["clubId"].(string), role }}, a)
}

func placeByMerge(w *world, a *account, p placement) bool {
	return w.root.Update(a.id, Vars{"clubId": p.club, "addRoleIds": p.roles[0]}, "baseVersion: ", 1+w.random.IntN(3)).Outcome() == "ok"
}

func placeByList(w *world, a *account, p placement) bool {
	return updateMany(w.root, []string{a.id}, Vars{"clubId": p.club, "roleIds": p.roles}).Outcome() == "ok"
}

func placeByClubsList(w *world, a *account, p placement) bool {
	const mutation = `mutation($club: UUID, $members: [MemberInput!]!) { result: syncUsers(clubId: $club, members: $members) { userErrors { code } } }`
	return w.root.GraphQL(mutation, Vars{"club": a.club, "members": Vars{"id": a.id, "values": Vars{"roleIds": p.roles}}}).Outcome() == "ok"
}

func placeByPut(w *world, a *account, p placement) bool {
	path := "/api/v1/users/" + a.id
	record := w.root.Get(path).Get("").(Vars)
	record["ClubId"], record["UserRoleIds"] = p.club, p.roles
	return w.root.Do(http.MethodPut, path, JSON(record)).Status == http.StatusOK
}

func placeByImport(w *world, a *account, p placement) bool {
	after := *a
	after.club = p.club
	return w.importFiles(&after, pick(w, p.roles, p.roles[1:], nil))
}

// placeByUndo takes back one of the account's changes of club or roles.
func placeByUndo(w *world, a *account, _ placement) bool {
	history := w.root.GraphQL(`query($id: UUID!) { user(id: $id) { history { nodes { version fields { field } } } } }`, Vars{"id": a.id})
	var versions []any
	for _, node := range history.Get("data.user.history.nodes").([]any) {
		switch JSON(node.(Vars)["fields"]) {
		case `[{"field":"clubId"}]`, `[{"field":"roleIds"}]`, `[{"field":"clubId"},{"field":"roleIds"}]`:
			versions = append(versions, node.(Vars)["version"])
		}
	}
	if versions == nil {
		return false
	}
	const mutation = `mutation($change: UserChangeInput!) { result: undoChanges(changes: [$change]) { userErrors { code } } }`
	return w.root.GraphQL(mutation, Vars{"change": Vars{"userId": a.id, "version": pick(w, versions...)}}).Outcome() == "ok"
}

// checkClubRoles looks at every user, deleted or not, and at the roles that one caller is offered.
func (w *world) checkClubRoles() {
	if w.clubRoles == nil {
		return
	}
	const query = `{ live: users { ...held } deleted: users(filter: {deleted: true}) { ...held } }
		fragment held on UserConnection { nodes { clubId roleIds erasedAt club { isDeleted } } }`
	answer := w.root.GraphQL(query, nil)
	for _, node := range slices.Concat(answer.Get("data.live.nodes").([]any), answer.Get("data.deleted.nodes").([]any)) {
		user := node.(Vars)
		if w.hasClosedRole(user["roleIds"], user["clubId"]) {
			w.find("a user holds a deleted role, or another club's")
		}
		if user["club"].(Vars)["isDeleted"] == true && user["erasedAt"] == nil {
			w.find("a deleted club has a user")
		}
	}
	session := w.pickSecret(token)
	offered := w.root.WithToken(session.value).GraphQL(`{ roles { id } }`, nil).Get("data.roles.*.id")
	if session.opens.role != SystemAdministrator && w.hasClosedRole(offered, session.opens.club) {
		w.find("a user sees a deleted role, or another club's")
	}
}

func (w *world) hasClosedRole(ids, club any) bool {
	listed, _ := ids.([]any)
	return slices.ContainsFunc(w.clubRoles, func(role *clubRole) bool {
		return slices.Contains(listed, any(role.id)) && (role.isDeleted || role.club != club)
	})
}
