package security

import (
	"cmp"
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
)

// This file lists a user's sessions by device, and ends a device as a whole.
// Ending only a sign-in at an app would achieve nothing, because the device's browser could sign in there again without a password.

// holder is one entry of the list: an API token, or a device with its apps.
type holder struct {
	// ID is the API token's, or that of the device's own sign-in.
	ID string
	// Own is the API token or the device's own sign-in. It is nil if only sign-ins at apps are left.
	Own *api.Session
	// Apps has one sign-in for each app, the one that was used last.
	Apps      []api.Session
	Device    string
	IsCurrent bool
}

type holders []*holder

// holderID returns the ID of the entry that a session belongs to.
func holderID(session api.Session) string {
	if session.AppName != "" {
		return session.BrowserSessionId
	}
	return session.Id
}

// holdersOf groups the sessions, and keeps their order.
func holdersOf(sessions []api.Session) (all holders) {
	byID := map[string]*holder{}
	for _, session := range sessions {
		id := holderID(session)
		if byID[id] == nil {
			byID[id] = &holder{ID: id}
			all = append(all, byID[id])
		}
		byID[id].add(session)
	}
	return all
}

func (h *holder) add(session api.Session) {
	h.Device = cmp.Or(h.Device, session.Device)
	h.IsCurrent = h.IsCurrent || session.IsCurrent
	if session.AppName == "" {
		h.Own = &session
		return
	}
	at := slices.IndexFunc(h.Apps, func(listed api.Session) bool { return listed.AppName == session.AppName })
	if at < 0 {
		h.Apps = append(h.Apps, session)
	} else if wasUsedLater(session, h.Apps[at]) {
		h.Apps[at] = session
	}
}

func wasUsedLater(a, b api.Session) bool {
	return a.LastUsedAt != nil && (b.LastUsedAt == nil || a.LastUsedAt.After(*b.LastUsedAt))
}

// HaveApps reports whether any device is signed in at an app.
func (all holders) HaveApps() bool {
	return slices.ContainsFunc(all, func(h *holder) bool { return len(h.Apps) > 0 })
}

// endHolder ends the entry that the form's session belongs to. It takes a session that is not found for ended,
// since another tab may have done it.
func endHolder(v *page.Visit) error {
	u, err := readSecurity(v)
	if err != nil {
		return err
	}
	chosenID := v.Form.Get("session")
	if _, err := api.EndSession(v, chosenID); err != nil {
		return err
	}
	if slices.ContainsFunc(u.Sessions, func(s api.Session) bool { return s.IsCurrent && s.Id == chosenID }) {
		return v.EndSession("signed-out")
	}
	return v.Redirect(page.SecurityPage(u.Id), "ended")
}
