package console

import (
	"encoding/csv"
	"io"
	"net/http"
	"regexp"
	"time"

	"flsusers/console/internal/api"
)

// exportUsers sends each page as it comes, so a list of any length takes the memory of one.
func exportUsers(v *visit) error {
	const size = 500
	s := v.search()
	read, err := api.ListUsers(v, s.Get("q"), s.filter(), s.order(), size, 0, "", false)
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	v.w.Header().Set("Content-Disposition", `attachment; filename="`+v.t("members")+`.csv"`)
	_, _ = io.WriteString(v.w, "\uFEFF") // Without the mark, Excel takes the file for windows-1252.
	file := csv.NewWriter(v.w)
	file.Comma, file.UseCRLF = v.separator, true
	var heading []string
	for _, label := range []string{"Name", "User name", "Email", "Club", "Roles", "Status", "Created (UTC)", "Last change (UTC)"} {
		heading = append(heading, v.t(label))
	}
	rows := [][]string{heading}

	for {
		for _, u := range read.Users.Nodes {
			rows = append(rows, []string{
				inert(v.name(u.FriendlyName)), inert(v.name(u.UserName)), inert(v.name(u.NotificationEmail)), inert(u.Club.Name), inert(roleNames(u.Roles)),
				v.t(badges[u.Status].Word), u.CreatedAt.Format(time.DateTime), u.UpdatedAt.Format(time.DateTime),
			})
		}
		_ = http.NewResponseController(v.w).SetWriteDeadline(time.Now().Add(30 * time.Second))
		if file.WriteAll(rows) != nil || !read.Users.PageInfo.HasNextPage {
			return nil //nolint:nilerr // A visitor who has left needs no answer.
		}
		rows = nil
		read, err = api.ListUsers(v, s.Get("q"), s.filter(), s.order(), size, 0, *read.Users.PageInfo.EndCursor, false)
		if err != nil {
			panic(http.ErrAbortHandler) // A file that broke off must not look whole.
		}
	}
}

// formulaStart also looks after separators and line breaks, where a spreadsheet that expects another separator starts a cell.
var formulaStart = regexp.MustCompile(`(^|[,;\t\r\n])([\s\pZ\p{Cf}"]*[=+\-@＝＋－＠])`)

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	return formulaStart.ReplaceAllString(text, "$1'$2")
}
