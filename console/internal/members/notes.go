package members

import (
	"cmp"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// namedNote is a sentence about a member, with the member's present name.
type namedNote struct {
	page.Note
	Name string
}

// withNames reads whom the notes are about. It keeps the note about someone whom the viewer no longer sees, without a name.
func withNames(v *page.Visit, notes []page.Note) (named []namedNote, err error) {
	for some := range slices.Chunk(notes, mostAtOnce) {
		var ids []string
		for _, note := range some {
			ids = append(ids, note.UserID)
		}
		read, err := api.ReadChosen(v, ids)
		if err != nil {
			return nil, err
		}
		names := map[string]string{}
		for _, u := range slices.Concat(read.Present.Nodes, read.Deleted.Nodes) {
			names[u.Id] = u.FriendlyName
		}
		for _, note := range some {
			named = append(named, namedNote{note, cmp.Or(names[note.UserID], v.T("A member of another club"))})
		}
	}
	return named, nil
}
