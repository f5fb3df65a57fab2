package webhook

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// Event is the body of a request, and its id.
type Event struct {
	id        string
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      Change    `json:"data"`
}

// Change names what has changed, and holds no value. It is empty in an event that is about no user.
type Change struct {
	UserID uuid.UUID `json:"userId,omitzero"`
	// ClubID is null for a user who has left the webhook's club.
	ClubID  *uuid.NullUUID  `json:"clubId,omitzero"`
	Version int32           `json:"version,omitzero"`
	Fields  []account.Field `json:"fields,omitzero"`
}

// UserChanged takes the user as it is now, or nil for one who has left the webhook's club.
func UserChanged(entry *account.HistoryEntry, user *account.User) Event {
	change := Change{UserID: entry.UserID, ClubID: &uuid.NullUUID{}, Version: entry.Version, Fields: []account.Field{}}
	if user != nil {
		change.ClubID = &uuid.NullUUID{UUID: user.ClubID, Valid: true}
	}
	for _, changed := range entry.Fields {
		change.Fields = append(change.Fields, changed.Field)
	}
	// After a restore, a version can come again for another change. Its time tells the two apart.
	id := fmt.Sprintln(entry.UserID, entry.Version, entry.At.UnixMicro())
	return Event{id: id, Type: "user." + strings.ToLower(string(entry.Action)), Timestamp: entry.At, Data: change}
}

// FeedReset says that changes may have been missed, or taken back. restore is equal for all tries after one restore.
func FeedReset(restore string) Event {
	return Event{id: restore, Type: "feed.reset", Timestamp: time.Now().UTC().Truncate(time.Microsecond)}
}

// Test is what the test button sends.
func Test() Event {
	return Event{id: rand.Text(), Type: "webhook.test", Timestamp: time.Now().UTC().Truncate(time.Microsecond)}
}

// idFor differs between webhooks, since two may lead to one receiver.
func (e Event) idFor(webhookID uuid.UUID) string {
	sum := sha256.Sum256(append(webhookID[:], e.id...))
	return "msg_" + hex.EncodeToString(sum[:16])
}
