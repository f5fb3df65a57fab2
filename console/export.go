package console

import (
	"encoding/csv"
	"io"
	"net/http"
	"regexp"
	"time"

	"flsusers/console/internal/api"
	"flsusers/internal/budget"
)

// eachPage goes through all users of a view, so a list of any length takes the memory of one page.
func (v *visit) eachPage(s search, use func([]api.ListedUser) (wantsMore bool)) error {
	for after := ""; ; {
		read, err := api.ListUsers(v, s.Get("q"), s.filter(), s.order(), mostAtOnce, 0, after, false)
		if err != nil || !use(read.Users.Nodes) || !read.Users.PageInfo.HasNextPage {
			return err
		}
		if err := v.nextPart(); err != nil {
			return err
		}
		after = *read.Users.PageInfo.EndCursor
	}
}

// nextPart comes between the pages of a download, each of which has its own deadline.
func (v *visit) nextPart() error {
	return budget.From(v.r.Context()).NextPart(v.r.Context())
}

// startCSV sends the headings.
func (v *visit) startCSV(name string, headings ...string) *csv.Writer {
	v.w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	v.w.Header().Set("Content-Disposition", `attachment; filename="`+name+`.csv"`)
	_, _ = io.WriteString(v.w, "\uFEFF") // Without the mark, Excel takes the file for windows-1252.
	file := csv.NewWriter(v.w)
	file.Comma, file.UseCRLF = v.separator, true
	_ = file.WriteAll([][]string{headings}) // A visitor who has left needs no answer.
	return file
}

func offerTemplate(v *visit) error {
	v.startCSV(v.t("members"), v.t("First name"), v.t("Last name"), v.t("Email"), v.t("User name"), v.t("Remarks"), v.t("Member number"))
	return nil
}

func exportUsers(v *visit) error {
	var file *csv.Writer
	err := v.eachPage(v.search(), func(users []api.ListedUser) bool {
		if file == nil {
			file = v.startCSV(v.t("members"), v.t("Name"), v.t("User name"), v.t("Email"), v.t("Club"), v.t("Roles"), v.t("Status"),
				v.t("Created (UTC)"), v.t("Last change (UTC)"), v.t("Last sign-in (UTC)"), v.t("Invitation"), v.t("Member number"))
		}
		var rows [][]string
		for _, u := range users {
			rows = append(rows, v.rowOf(u))
		}
		return file.WriteAll(rows) == nil
	})
	if err != nil && file != nil {
		panic(http.ErrAbortHandler) // A file that broke off must not look whole.
	}
	return err
}

func (v *visit) rowOf(u api.ListedUser) []string {
	lastSignIn := ""
	if u.LastSignInAt != nil {
		lastSignIn = u.LastSignInAt.Format(time.DateTime)
	}
	return []string{
		inert(v.name(u.FriendlyName)), inert(v.name(u.UserName)), inert(v.name(u.NotificationEmail)),
		inert(u.Club.Name), inert(v.roleNames(u.Roles)),
		v.t(badges[u.Status].Word), u.CreatedAt.Format(time.DateTime), u.UpdatedAt.Format(time.DateTime), lastSignIn, v.t(lastInvitation(u).Word),
		inert(u.MemberNumber),
	}
}

// formulaStart also looks after separators and line breaks, where a spreadsheet that expects another separator starts a cell.
var formulaStart = regexp.MustCompile(`(^|[,;\t\r\n])([\s\pZ\p{Cf}"]*[=+\-@＝＋－＠])`)

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	return formulaStart.ReplaceAllString(text, "$1'$2")
}
