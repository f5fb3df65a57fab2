package members

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
	"flsusers/graph/model"
)

// downloadData gives all that is stored about a user as one JSON file.
func downloadData(v *page.Visit) error {
	read, err := api.ReadOwnData(v, v.Request.PathValue("id"))
	if errors.Is(err, page.ErrBadRequest) || err == nil && (read.Profile == nil || read.Records == nil) {
		return page.ErrNoUser
	}
	if err != nil {
		return err
	}
	if err := recordDownload(v, v.Request.PathValue("id")); err != nil {
		return err
	}
	v.Response.Header().Set("Content-Type", "application/json")
	v.Response.Header().Set("Content-Disposition", `attachment; filename="fls-account.json"`)
	file := &jsonFile{w: v.Response}
	file.write("{\n  \"profile\": ", read.Profile, "  ")
	file.write(",\n  \"deliveries\": ", read.Records.Deliveries, "  ")
	file.write(",\n  \"sessions\": ", read.Records.Sessions, "  ")
	if writeList(v, file, "history", readHistory) != nil || writeList(v, file, "securityEvents", readEvents) != nil {
		panic(http.ErrAbortHandler) // A file that broke off must not look whole.
	}
	_, _ = io.WriteString(v.Response, "\n}\n") // A visitor who has left needs no answer.
	return nil
}

// recordDownload has the API write a download into the security log, before any of it is sent. The id is empty for the list of members.
func recordDownload(v *page.Visit, userID string) error {
	answer, err := api.RecordDownload(v, userID)
	if err == nil && len(answer.RecordDownload.UserErrors) > 0 {
		return page.ErrForbidden
	}
	return err
}

// The two lists without a limit. Each function returns a page, and the cursor of the next one, which is nil after the last.

func readHistory(v *page.Visit, after *string) ([]*api.OwnChange, *string, error) {
	read, err := api.ReadOwnHistory(v, v.Request.PathValue("id"), after)
	if err != nil || read.User == nil {
		return nil, nil, cmp.Or[error](err, page.ErrNoUser)
	}
	return read.User.History.Nodes, nextCursor(read.User.History.PageInfo), nil
}

func readEvents(v *page.Visit, after *string) ([]*api.OwnEvent, *string, error) {
	read, err := api.ReadOwnEvents(v, v.Request.PathValue("id"), after)
	if err != nil {
		return nil, nil, err
	}
	return read.SecurityLog.Nodes, nextCursor(read.SecurityLog.PageInfo), nil
}

func nextCursor(info *model.PageInfo) *string {
	if !info.HasNextPage {
		return nil
	}
	return info.EndCursor
}

// writeList sends one of those lists page by page, as a further member of the file's object.
func writeList[Item any](v *page.Visit, file *jsonFile, name string, read func(*page.Visit, *string) ([]Item, *string, error)) error {
	file.writeText(",\n  \"" + name + "\": [")
	lead := "\n    "
	var after *string
	for {
		if err := cmp.Or(file.err, v.NextPart()); err != nil {
			return err
		}
		items, next, err := read(v, after)
		if err != nil {
			return err
		}
		for _, item := range items {
			file.write(lead, item, "    ")
			lead = ",\n    "
		}
		if next == nil {
			file.writeText("\n  ]")
			return file.err
		}
		after = next
	}
}

// jsonFile is written in parts. After an error it writes no more.
type jsonFile struct {
	w   io.Writer
	err error
}

// write sends the lead as it is, and then the value, whose later lines get the indentation.
func (f *jsonFile) write(lead string, value any, indentation string) {
	var encoded []byte
	if f.err == nil {
		encoded, f.err = json.MarshalIndent(value, indentation, "  ")
	}
	f.writeText(lead + string(encoded))
}

func (f *jsonFile) writeText(text string) {
	if f.err == nil {
		_, f.err = io.WriteString(f.w, text)
	}
}
