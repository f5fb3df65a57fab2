package console

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"flsusers/console/internal/api"
)

// downloadData gives all that is stored about a user as one JSON file. The history has no limit, so it is sent page by page.
func downloadData(v *visit) error {
	read, err := api.ReadOwnData(v, v.r.PathValue("id"))
	if errors.Is(err, errBadRequest) || err == nil && (read.Profile == nil || read.Records == nil) {
		return errNoUser
	}
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "application/json")
	v.w.Header().Set("Content-Disposition", `attachment; filename="fls-account.json"`)
	file := &jsonFile{w: v.w}
	file.write("{\n  \"profile\": ", read.Profile, "  ")
	file.write(",\n  \"deliveries\": ", read.Records.Deliveries, "  ")
	file.write(",\n  \"sessions\": ", read.Records.Sessions, "  ")
	if err := v.writeHistory(file); err != nil {
		panic(http.ErrAbortHandler) // A file that broke off must not look whole.
	}
	_, _ = io.WriteString(v.w, "\n  ]\n}\n") // A visitor who has left needs no answer.
	return nil
}

// writeHistory leaves its list open. A history always has an entry: the user's creation.
func (v *visit) writeHistory(file *jsonFile) error {
	lead := ",\n  \"history\": [\n    "
	var after *string
	for {
		if err := v.nextPart(); err != nil {
			return err
		}
		read, err := api.ReadOwnHistory(v, v.r.PathValue("id"), after)
		if err != nil || read.User == nil {
			return cmp.Or[error](err, errNoUser)
		}
		page := read.User.History
		for _, change := range page.Nodes {
			file.write(lead, change, "    ")
			lead = ",\n    "
		}
		if file.err != nil || !page.PageInfo.HasNextPage {
			return file.err
		}
		after = page.PageInfo.EndCursor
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
	if f.err == nil {
		_, f.err = f.w.Write(append([]byte(lead), encoded...))
	}
}
