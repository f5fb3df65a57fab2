package oversight

import (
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
}

var exposureWords = map[string]string{
	"CREATED":       "It was created.",
	"PROMOTED":      "It was given an administrator's role.",
	"PASSWORD":      "Its password was set.",
	"LINK":          "A password link for it was handed over.",
	"ADDRESS":       "Its email was changed.",
	"SECOND_FACTOR": "Its second factor was removed.",
}

func readExposed(v *page.Visit, m *misuse) (accounts []exposedAccount, err error) {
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
			Name: &page.Person{UserName: user.UserName, FriendlyName: user.FriendlyName, Link: v.UserLink(user.Id)},
			Link: page.When(user.CanDelete || isDeleted(user), v.Root+m.pathOf(user.Id)),
		})
	}
	return accounts, nil
}
