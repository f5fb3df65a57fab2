package members

import (
	"net/http"
	"net/url"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// mostAtOnce is the API's limit for a list, and for a page.
const mostAtOnce = 500

const againField = "again"

// manyPlan is an action, with the members whom it would change and those whom it leaves out.
type manyPlan struct {
	manyAction
	name string
	role page.Role
	// view is the list that the members were chosen from.
	view search

	Affected []api.Chosen
	LeftOut  []remark
	// SideEffects are about some of the Affected.
	SideEffects []remark
	// AppointsAdministrators is set if the role that is given has an administrator's rights.
	AppointsAdministrators bool
	// Invited have an open invitation, and get another only if they are in againField.
	Invited []api.Chosen
	// Gone counts those who were deleted, or whom the viewer may no longer see.
	Gone int
}

// remark is a sentence about a member.
type remark struct {
	api.Chosen
	Text string
}

func badChoice(message string) error {
	return page.Fail(http.StatusUnprocessableEntity, message)
}

// planMany reads the choice, and tries the action in a dry run.
func planMany(v *page.Visit, choice url.Values) (*manyPlan, error) {
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	action, isKnown := manyActions[choice.Get("do")]
	if !isKnown {
		return nil, page.ErrBadRequest
	}
	p := &manyPlan{manyAction: action, name: choice.Get("do"), view: searchIn(choice)}
	if p.NeedsRole {
		at := slices.IndexFunc(c.Roles, func(role page.Role) bool { return role.Id == choice.Get("roleId") })
		if at < 0 {
			return nil, badChoice("Choose a role first.")
		}
		p.role = c.Roles[at]
		p.TakesAccess = p.role.IsAdministrator && p.name == "remove-role"
		p.AppointsAdministrators = p.role.IsAdministrator && p.name == "add-role"
	}
	ids, err := chosenIDs(v, choice, p.view)
	if err != nil {
		return nil, err
	}
	read, err := api.ReadChosen(v, ids)
	if err != nil {
		return nil, err
	}
	chosen := read.Present.Nodes
	if p.isForDeleted {
		chosen = append(chosen, read.Deleted.Nodes...)
	}
	p.Gone = len(ids) - len(chosen)
	return p, sortOut(v, p, chosen, choice[againField])
}

func chosenIDs(v *page.Visit, choice url.Values, view search) (_ []string, err error) {
	ids := []string{}
	add := func(id string) {
		if len(ids) <= mostAtOnce && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	for _, id := range slices.Concat(choice["id"], choice[againField]) {
		add(id)
	}
	if choice.Has("all") {
		err = eachPage(v, view, func(users []api.ListedUser) bool {
			for _, u := range users {
				add(u.Id)
			}
			return len(ids) <= mostAtOnce
		})
	}
	switch {
	case err != nil:
		return nil, err
	case len(ids) == 0 && !choice.Has("all"):
		return nil, badChoice("Tick at least one member first.")
	case len(ids) > mostAtOnce:
		return nil, badChoice("At most 500 members can be changed at once. Narrow the list with a filter.")
	}
	return ids, nil
}

func sortOut(v *page.Visit, p *manyPlan, chosen []api.Chosen, again []string) error {
	var candidates []api.Chosen
	for _, u := range chosen {
		reason := p.needless(u, p.role.Id)
		if reason == "" && p.TakesAccess && u.Id == v.Viewer.Id {
			reason = "This is your own account."
		}
		if reason == "" {
			candidates = append(candidates, u)
		} else {
			p.LeftOut = append(p.LeftOut, remark{u, v.T(reason)})
		}
	}
	tried, err := p.run(v, p, idsOf(candidates), true)
	refusals := page.ByPosition(tried.UserErrors)
	for i, u := range candidates {
		switch {
		case refusals[i] != nil:
			p.LeftOut = append(p.LeftOut, remark{u, v.Explain(refusals[i][0])})
		case p.name == "invite" && u.HasOpenInvitation && !slices.Contains(again, u.Id):
			p.Invited = append(p.Invited, u)
		default:
			p.Affected = append(p.Affected, u)
		}
	}
	return err
}

// findSideEffects takes the affected members as the action leaves them, in their order.
func (p *manyPlan) findSideEffects(v *page.Visit, after []api.Chosen) {
	if p.sideEffects == nil {
		return
	}
	for i, changed := range after {
		for _, effect := range p.sideEffects(p.Affected[i], changed) {
			p.SideEffects = append(p.SideEffects, remark{changed, v.T(effect)})
		}
	}
}

// count fills one of the action's texts with the number of the affected members, and with the role.
func (p *manyPlan) count(sentence string) page.Count {
	count := page.Count{Sentence: sentence, Number: len(p.Affected)}
	if p.NeedsRole {
		count.Role = &p.role
	}
	return count
}

func idsOf(users []api.Chosen) []string {
	ids := []string{}
	for _, u := range users {
		ids = append(ids, u.Id)
	}
	return ids
}
