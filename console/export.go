package console

import (
	"encoding/csv"
	"io"
	"net/http"
	"regexp"
	"time"
)

// exportUsers sends each page as it comes, so a list of any length takes the memory of one.
func exportUsers(v *visit) error {
	vars := v.search().variables()
	vars["size"] = 500
	users, err := v.readUsers(vars)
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
		for _, u := range users.Nodes {
			rows = append(rows, []string{
				inert(v.name(u.FriendlyName)), inert(v.name(u.UserName)), inert(v.name(u.NotificationEmail)), inert(u.Club.Name), inert(u.RoleNames()),
				v.t(u.Badge().Word), u.CreatedAt.Format(time.DateTime), u.UpdatedAt.Format(time.DateTime),
			})
		}
		_ = http.NewResponseController(v.w).SetWriteDeadline(time.Now().Add(30 * time.Second))
		if file.WriteAll(rows) != nil || !users.PageInfo.HasNextPage {
			return nil //nolint:nilerr // A visitor who has left needs no answer.
		}
		rows = nil
		vars["after"] = users.PageInfo.EndCursor
		users, err = v.readUsers(vars)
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
