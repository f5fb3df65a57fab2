package oversight

import (
	"slices"
	"strings"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// exposedAccount is another account, into which the thief may have a way.
type exposedAccount struct {
	api.Exposed
	Name *page.Person
	// How says what the thief did to it.
	How string
	// Link leads to this page for that account. It is empty if the viewer has no rights over it.
	Link      string
	IsDeleted bool
	// IsOpen is set if the viewer can take it back, and has not yet done so.
	IsOpen bool
	// MayHaveActed is set if the thief may have used it, so that its own page has something to list.
	MayHaveActed bool
}

type exposedAccounts []exposedAccount

// MayBeMore reports whether the list is as long as the API's can be.
func (all exposedAccounts) MayBeMore() bool {
	const longest = 500
	return len(all) == longest
}

// Open returns those that one press takes back. Each costs two password hashes, so there are not too many.
func (all exposedAccounts) Open() exposedAccounts {
	const most = 50
	open := slices.DeleteFunc(slices.Clone(all), func(one exposedAccount) bool { return !one.IsOpen })
	return open[:min(len(open), most)]
}

// OwnLink leads to the page for the viewer's own account, if that has still to be taken back.
// It must come first, because doing it casts doubt on all that the viewer has taken back before.
func (all exposedAccounts) OwnLink(viewerID string) string {
	for _, one := range all {
		if one.User.Id == viewerID && !one.IsReclaimed {
			return one.Link
		}
	}
	return ""
}

// find returns what the list says about a user. That is empty for one who is not in it.
func (all exposedAccounts) find(userID string) api.Exposed {
	if i := slices.IndexFunc(all, func(one exposedAccount) bool { return one.User.Id == userID }); i >= 0 {
		return all[i].Exposed
	}
	return api.Exposed{}
}

var exposureWords = map[string]string{
	"CREATED":       "It was created.",
	"PROMOTED":      "It was given an administrator's role.",
	"ACTIVATED":     "It was activated.",
	"RESTORED":      "It was restored.",
	"DELETED":       "It is deleted. If it is restored, the thief may get in again.",
	"APP":           "It signed in at an app that may have passed its access on.",
	"PASSWORD":      "Its password was set.",
	"LINK":          "A password link for it was handed over.",
	"ADDRESS":       "Its email was changed.",
	"SECOND_FACTOR": "Its second factor was removed.",
}

func readExposed(v *page.Visit, m *misuse) (accounts exposedAccounts, err error) {
	read, err := api.ListExposed(v, m.User.Id, *m.Since, m.until)
	if err != nil {
		return nil, err
	}
	for _, exposed := range read.ExposedUsers {
		user := &exposed.User
		var how []string
		for _, exposure := range exposed.Exposures {
			how = append(how, v.T(exposureWords[exposure]))
		}
		accounts = append(accounts, exposedAccount{
			Exposed: exposed, How: strings.Join(how, " "), IsDeleted: isDeleted(user),
			IsOpen:       !exposed.IsReclaimed && mayReclaim(user) && user.Id != v.Viewer.Id,
			MayHaveActed: user.LastSignInAt.After(*m.Since) || slices.Contains(exposed.Exposures, "APP"),
			Name:         &page.Person{UserName: user.UserName, FriendlyName: user.FriendlyName, Link: v.UserLink(user.Id)},
			Link:         page.When(user.CanDelete || isDeleted(user), v.Root+m.pathOf(user.Id)),
		})
	}
	return accounts, nil
}

// reclaimExposed takes back those of the open accounts that the page has listed. It stops at a refusal, which is mostly a wrong password.
func reclaimExposed(v *page.Visit) error {
	m, err := readPostedMisuse(v)
	if err != nil {
		return err
	}
	exposed, err := readExposed(v, m)
	if err != nil {
		return err
	}
	done, count := page.Result{Notice: v.T("Nothing was changed.")}, 0
	for _, account := range exposed.Open() {
		if !slices.Contains(v.Form["id"], account.User.Id) {
			continue
		}
		answer, err := api.ReclaimAccount(v, account.User.Id, *m.Since, v.Form.Get("password"), nil, false)
		if err != nil {
			return err
		}
		if errs := answer.ReclaimAccount.UserErrors; len(errs) > 0 {
			done.Problems = []string{v.Explain(errs[0])}
			break
		}
		count++
		done.Notice = v.N("%d accounts were taken back.", count)
	}
	return m.redirect(v, done)
}
