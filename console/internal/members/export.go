package members

import (
	"encoding/csv"
	"net/http"
	"regexp"
	"time"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// eachPage goes through all users of a view, so a list of any length takes the memory of one page.
func eachPage(v *page.Visit, s search, use func([]api.ListedUser) (wantsMore bool)) error {
	for after := ""; ; {
		read, err := api.ListUsers(v, s.Get("q"), s.filter(), s.order(), mostAtOnce, 0, after, false)
		if err != nil || !use(read.Users.Nodes) || !read.Users.PageInfo.HasNextPage {
			return err
		}
		if err := v.NextPart(); err != nil {
			return err
		}
		after = *read.Users.PageInfo.EndCursor
	}
}

func exportUsers(v *page.Visit) error {
	if err := recordDownload(v, ""); err != nil {
		return err
	}
	var file *csv.Writer
	err := eachPage(v, searchOf(v), func(users []api.ListedUser) bool {
		if file == nil {
			file = v.StartCSV(v.T("members"), v.T("Name"), v.T("User name"), v.T("Email"), v.T("Club"), v.T("Roles"), v.T("Status"),
				v.T("Created (UTC)"), v.T("Last change (UTC)"), v.T("Last sign-in (UTC)"), v.T("Invitation"), v.T("Member number"))
		}
		var rows [][]string
		for _, u := range users {
			rows = append(rows, rowOf(v, u))
		}
		return file.WriteAll(rows) == nil
	})
	if err != nil && file != nil {
		panic(http.ErrAbortHandler) // A file that broke off must not look whole.
	}
	return err
}

func rowOf(v *page.Visit, u api.ListedUser) []string {
	lastSignIn := ""
	if u.LastSignInAt != nil {
		lastSignIn = u.LastSignInAt.Format(time.DateTime)
	}
	return []string{
		inert(v.Name(u.FriendlyName)), inert(v.Name(u.UserName)), inert(v.Name(u.NotificationEmail)),
		inert(u.Club.Name), inert(v.RoleNames(u.Roles)),
		v.T(badges[u.Status].Word), u.CreatedAt.Format(time.DateTime), u.UpdatedAt.Format(time.DateTime), lastSignIn,
		v.T(deliveryBadges[u.LastInvitation].Word), inert(u.MemberNumber),
	}
}

// formulaStart also looks after separators and line breaks, where a spreadsheet that expects another separator starts a cell.
var formulaStart = regexp.MustCompile(`(^|[,;\t\r\n])([\s\pZ\p{Cf}"]*[=+\-@＝＋－＠])`)

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	return formulaStart.ReplaceAllString(text, "$1'$2")
}
