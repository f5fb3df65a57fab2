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
	Actor *Person
	// User is whom it is about. It is nil for an event about no user.
	User *Person
	// IsOwnDoing is set for an event that is about its actor, such as a sign-in.
	IsOwnDoing bool
	Lines      []Line

	Count             int
	Device, RequestID string
}

// Person is a user whom a page names. The templates "person" and "by" show one.
type Person struct {
	ID, UserName, FriendlyName string
	// Link is empty if the viewer may not open that user's page.
	Link string
	// Instead stands in place of "by …" if it was no user.
	Instead string
}

// CommandLine is the actor of the operator's commands.
func (l *Language) CommandLine() *Person {
	return &Person{Instead: l.T("on the command line")}
}

// UserLink is the address of a user's page.
func (v *Visit) UserLink(id string) string {
	return v.Root + "/users/" + id
}

// DescribeEvents puts events into words, without their Fields.
func (v *Visit) DescribeEvents(events []Event) ([]Entry, error) {
	entries := make([]Entry, len(events))
	for i, event := range events {
		entries[i] = Entry{
			At: event.At, What: event.Text, Count: event.Count, Device: event.Device, RequestID: event.RequestID,
		}
		if event.UserID != "" {
			entries[i].User = &Person{ID: event.UserID, FriendlyName: event.UserFriendlyName}
		}
		switch {
		case event.ActorID != "":
			entries[i].Actor = &Person{ID: event.ActorID, UserName: cmp.Or(event.ActorUserName, ErasedText)}
			if event.ActorID == event.UserID {
				entries[i].IsOwnDoing, entries[i].Actor.FriendlyName = true, event.UserFriendlyName
			}
		case event.RequestID == "":
			entries[i].Actor = v.CommandLine()
		}
	}
	return entries, v.LinkEntries(entries)
}

// LinkEntries does LinkPeople for all whom the entries name.
func (v *Visit) LinkEntries(entries []Entry) error {
	var people []*Person
	for _, entry := range entries {
		people = append(people, entry.Actor, entry.User)
	}
	return v.LinkPeople(people...)
}

// LinkPeople gives a link to each one whose page the viewer may open, and the present user name to those who lack one. It skips nil.
func (v *Visit) LinkPeople(people ...*Person) error {
	people = slices.DeleteFunc(people, func(person *Person) bool { return person == nil || person.ID == "" })
	userNames := map[string]string{v.Viewer.Id: v.Viewer.UserName}
	var others []string
	for _, person := range people {
		if person.ID != v.Viewer.Id && !slices.Contains(others, person.ID) {
			others = append(others, person.ID)
		}
	}
	if len(others) > 0 {
		found, err := api.FindVisibleUsers(v, others)
		if err != nil {
			return err
		}
		for _, user := range slices.Concat(found.Present.Nodes, found.Deleted.Nodes) {
			userNames[user.Id] = user.UserName
		}
	}
	for _, person := range people {
		if userName, isVisible := userNames[person.ID]; isVisible {
			person.Link, person.UserName = v.UserLink(person.ID), cmp.Or(person.UserName, userName)
		}
	}
	return nil
}

// deviceName is the API's, with our word between the program and the system.
func (l *Language) deviceName(described string) string {
	if program, system, hasBoth := strings.Cut(described, device.Joint); hasBoth {
		return l.T("%s on %s", program, system)
	}
	return described
}
