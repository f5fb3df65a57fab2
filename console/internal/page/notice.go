package page

import (
	"net/http"
	"strings"
)

// commonNotices are those that any area may name. See Area.Notices.
var commonNotices = map[string]string{
	"saved":      "Saved.",
	"unchanged":  "Nothing was changed.",
	"signed-out": "You are signed out.",
}

// MarkSaved notes that what was typed is stored. A page that answers the form then says so, and brings no draft back.
func (v *Visit) MarkSaved() {
	v.isSaved = true
}

// IsSaved reports whether MarkSaved was called.
func (v *Visit) IsSaved() bool {
	return v.isSaved
}

// notice says what the last form has done.
func (v *Visit) notice() string {
	var said []string
	if v.isSaved || v.Query("saved") != "" {
		said = append(said, v.T(v.notices["saved"]))
	}
	if v.Request.Method != http.MethodPost {
		said = append(said, v.T(v.notices[v.Query("done")]))
	}
	return strings.TrimSpace(strings.Join(said, " "))
}
