package console

import (
	"flsusers/internal/shelf"
)

// shelfName is one thing that each administrator has kept for a day, also through a new sign-in.
type shelfName string

const (
	uploadedList  shelfName = "list "
	chosenMembers shelfName = "choice "
	lastAction    shelfName = "undo "
)

func (v *visit) shelve(name shelfName, key, content string) error {
	if v.Submissions == nil {
		return nil
	}
	if err := shelf.Put(v.r.Context(), v.Submissions, string(name)+v.viewer.Id, key, content); err != nil {
		v.Graph.Log.Warn("the console could not keep something", "error", err)
		return errUnavailable
	}
	return nil
}

// shelved is empty for what has expired or been replaced.
func (v *visit) shelved(name shelfName, key string) (string, error) {
	return v.recall(string(name)+v.viewer.Id, key)
}
