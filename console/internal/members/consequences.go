package members

import (
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// userChange changes one user, and returns the user afterwards.
type userChange func(dryRun bool) (api.Access, []page.UserError, error)

// askAndChange tries a change in a dry run, and asks first if someone would lose or gain access in passing.
func askAndChange(v *page.Visit, u *api.User, change userChange) (after api.Access, errs []page.UserError, err error) {
	after, errs, err = change(true)
	if err != nil || len(errs) > 0 {
		return after, errs, err
	}
	consequences := lossesOfAccess(v, u, after)
	if after.ClubId != u.ClubId {
		ofMove, err := consequencesOfMove(v, u, after)
		if err != nil {
			return after, nil, err
		}
		consequences = append(consequences, ofMove...)
	}
	q := page.Question{Title: v.T("Make this change?"), Consequences: consequences, Button: v.T("Make the change")}
	if len(q.Consequences) > 0 && !v.HasConfirmed(q) {
		return after, nil, page.Answered(v.Ask(q, sectionOf(v, u)))
	}

	after, errs, err = change(false)
	if u.Id == v.Viewer.Id && isSuspended(after.Status) {
		return after, nil, page.Answered(v.EndSession("disabled-self"))
	}
	return after, errs, err
}

func lossesOfAccess(v *page.Visit, before *api.User, after api.Access) (losses []string) {
	isOwn := before.Id == v.Viewer.Id
	if isOwn && isSuspended(after.Status) {
		losses = append(losses, v.T("You are signed out at once, and only another administrator can activate your account again."))
	}
	for _, held := range before.Roles {
		if isOwn && held.IsAdministrator && !slices.Contains(after.RoleIds, held.Id) {
			loss := v.T("You give up the role “%s” at once, and only another administrator can give it back.", v.RoleName(held))
			losses = append(losses, loss)
		}
	}
	if before.EmailConfirmed && !after.EmailConfirmed {
		loss := v.T("The email then no longer counts as confirmed, so %s cannot sign in until it is confirmed again.", before.FriendlyName)
		losses = append(losses, loss)
	}
	return losses
}
