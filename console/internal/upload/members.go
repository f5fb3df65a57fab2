package upload

import (
	"net/http"
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/graph"
)

func personOf(m *api.Member) roster.Person {
	return roster.Person{Name: m.FriendlyName, UserName: m.UserName, Email: m.NotificationEmail, Number: m.MemberNumber, Remarks: m.Remarks}
}

func peopleOf(members []api.Member) []roster.Person {
	people := make([]roster.Person, len(members))
	for i := range members {
		people[i] = personOf(&members[i])
	}
	return people
}

var errTooManyRemarks = page.Fail(
	http.StatusUnprocessableEntity, "This club's remarks are too long to be compared. Please send the list without that column.",
)

// readMembers reads all of the club's members, or all of its deleted ones.
func readMembers(v *page.Visit, p *plan, deleted bool) (members []api.Member, err error) {
	const most, mostRemarks = 20_000, 16 << 20
	withRemarks := slices.Contains(p.layout.Columns, roster.Remarks)
	remarks := 0
	for after := ""; len(members) < most; {
		read, err := api.ReadMembers(v, p.clubID, deleted, withRemarks, after)
		for _, member := range read.Users.Nodes {
			remarks += len(member.Remarks)
		}
		if remarks > mostRemarks || graph.CodeOf(err) == graph.CodeLimitExceeded {
			return nil, errTooManyRemarks
		}
		if members = append(members, read.Users.Nodes...); err != nil || !read.Users.PageInfo.HasNextPage {
			return members, err
		}
		after = *read.Users.PageInfo.EndCursor
	}
	return nil, page.Fail(http.StatusUnprocessableEntity, "This club has too many accounts to be compared with a list.")
}
