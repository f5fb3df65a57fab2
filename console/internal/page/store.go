package page

import "flsusers/internal/shelf"

// This file keeps what is too long or too secret for an address. It is stored encrypted, under a key that the address can hold.

func (v *Visit) remember(sender, form string, work func() string) (string, error) {
	if v.Submissions == nil {
		return work(), nil
	}
	outcome, err := v.Submissions.Once(v.Request.Context(), sender, form, work)
	if err != nil {
		v.Graph.Log.Warn("a console form was not taken", "error", err)
		return "", ErrUnavailable
	}
	return outcome, nil
}

// Store keeps a text for a few minutes, in place of the sender's last one.
func (v *Visit) Store(sender, key, text string) error {
	_, err := v.remember(sender, key, func() string { return text })
	return err
}

// Recall is empty if remember has kept nothing under these two, or that has expired.
func (v *Visit) Recall(sender, form string) (string, error) {
	if form == "" || v.Submissions == nil {
		return "", nil
	}
	return v.Submissions.Outcome(v.Request.Context(), sender, form)
}

// Shelf names one thing that each administrator can keep for a day, also through a new sign-in. The name ends with a space.
type Shelf string

// Shelve replaces what the viewer has on the shelf. Empty content only removes it.
func (v *Visit) Shelve(name Shelf, key, content string) error {
	if v.Submissions == nil {
		return nil
	}
	if err := shelf.Put(v.Request.Context(), v.Submissions, string(name)+v.Viewer.Id, key, content); err != nil {
		v.Graph.Log.Warn("the console could not keep something", "error", err)
		return ErrUnavailable
	}
	return nil
}

// Shelved is empty for what has expired or been replaced.
func (v *Visit) Shelved(name Shelf, key string) (string, error) {
	return v.Recall(string(name)+v.Viewer.Id, key)
}
