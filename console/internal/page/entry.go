package page

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"flsusers/console/internal/page/api"
	"flsusers/internal/device"
)

// This file has what several areas need to say who did what: the entries of the history, and the events of the security log.

// Recorded is the API's UserChange.
type Recorded struct {
	Version, UndoneVersion            int
	UserID, UserFriendlyName          string
	Action, Door                      string
	At                                time.Time
	ActorID, ActorName, ActorUserName string
	Fields                            []FieldChange
}

// Event is the API's SecurityEvent. Most pages do not ask for its Fields.
type Event struct {
	At                       time.Time
	Kind, Text               string
	ActorID, ActorUserName   string
	UserID, UserFriendlyName string
	SubjectID                string
	Count                    int
	Device, RequestID        string
	Fields                   []FieldChange
}

// FieldChange is the API's type of that name.
type FieldChange struct {
	Field         string
	Before, After any
}

// Entry is a change or an event in words. The templates "headline" and "change" show it.
type Entry struct {
	At   time.Time
	What string
	// Actor is nil if nobody knows who it was, as for a wrong password.
	Actor *Actor
	// UserLink leads to whom it is about. It is empty for an event about no user.
	UserLink, UserFriendlyName string
	// IsOwnDoing is set for an event that is about its actor, such as a sign-in.
	IsOwnDoing bool
	Lines      []Line

	Count             int
	Device, RequestID string
}

// Actor is who did something. The templates "actor" and "by" show one.
type Actor struct {
	ID, UserName, FriendlyName string
	// Link is empty if the viewer may not open that user's page.
	Link string
	// Instead stands in place of "by …" if it was no user.
	Instead string
}

// CommandLine is the actor of the operator's commands.
func (l *Language) CommandLine() *Actor {
	return &Actor{Instead: l.T("on the command line")}
}

// UserLink is the address of a user's page. It is empty without an id.
func (v *Visit) UserLink(id string) string {
	return When(id != "", v.Root+"/users/"+id)
}

// DescribeEvents puts events into words, without their Fields.
func (v *Visit) DescribeEvents(events []Event) ([]Entry, error) {
	entries := make([]Entry, len(events))
	for i, event := range events {
		entries[i] = Entry{
			At: event.At, What: event.Text, UserLink: v.UserLink(event.UserID), UserFriendlyName: event.UserFriendlyName,
			Count: event.Count, Device: event.Device, RequestID: event.RequestID,
		}
		switch {
		case event.ActorID != "":
			entries[i].Actor = &Actor{ID: event.ActorID, UserName: cmp.Or(event.ActorUserName, ErasedText)}
			if event.ActorID == event.UserID {
				entries[i].IsOwnDoing, entries[i].Actor.FriendlyName = true, event.UserFriendlyName
			}
		case event.RequestID == "":
			entries[i].Actor = v.CommandLine()
		}
	}
	return entries, v.LinkActors(ActorsOf(entries)...)
}

// ActorsOf returns the actors of those entries that have one.
func ActorsOf(entries []Entry) (actors []*Actor) {
	for _, entry := range entries {
		if entry.Actor != nil {
			actors = append(actors, entry.Actor)
		}
	}
	return actors
}

// LinkActors gives a link to each actor whose page the viewer may open.
func (v *Visit) LinkActors(actors ...*Actor) error {
	var others []string
	for _, actor := range actors {
		if actor.ID != "" && actor.ID != v.Viewer.Id && !slices.Contains(others, actor.ID) {
			others = append(others, actor.ID)
		}
	}
	visible, err := v.visibleAmong(others)
	for _, actor := range actors {
		if actor.ID == v.Viewer.Id || slices.Contains(visible, actor.ID) {
			actor.Link = v.UserLink(actor.ID)
		}
	}
	return err
}

func (v *Visit) visibleAmong(userIDs []string) (visible []string, err error) {
	if len(userIDs) == 0 {
		return nil, nil
	}
	found, err := api.FindVisibleUsers(v, userIDs)
	if err != nil {
		return nil, err
	}
	for _, user := range slices.Concat(found.Present.Nodes, found.Deleted.Nodes) {
		visible = append(visible, user.Id)
	}
	return visible, nil
}

// deviceName is the API's, with our word between the program and the system.
func (l *Language) deviceName(described string) string {
	if program, system, hasBoth := strings.Cut(described, device.Joint); hasBoth {
		return l.T("%s on %s", program, system)
	}
	return described
}
