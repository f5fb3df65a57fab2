// Package webhook signs and sends events as Standard Webhooks describes, and says where they may go.
// Its Sender also posts the apps' logout notices.
package webhook

import (
	"crypto/rand"
	"encoding/base64"
	"net/http"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// Max is how many an installation may have.
const Max = 100

// Webhook is a receiver, and how sending to it goes.
type Webhook struct {
	ID     uuid.UUID
	URL    string
	Secret string
	// ClubID is nil for all clubs.
	ClubID *uuid.UUID
	// The maker's names are the present ones.
	MakerID                  uuid.UUID
	MakerName, MakerUserName string
	CreatedAt                time.Time
	LastDeliveredAt          *time.Time
	// IsPaused means that its maker is no active system administrator.
	IsPaused bool
	// AwaitsTest means that its receiver has said that it is gone. Only a test that succeeds starts it again.
	AwaitsTest bool
	// Failure is that of the last try to send an event, or nil. The tries have failed since TroubleSince.
	Failure      *Failure
	TroubleSince *time.Time
}

// Failure says why a receiver has not taken an event. It holds nothing that the receiver wrote but the status and the wait.
type Failure struct {
	Reason refusal.Reason
	Status *int32
	// RetryAfter is how long the receiver has asked us to wait, or 0.
	RetryAfter time.Duration
}

// IsGone reports whether the receiver wants no more events.
func (f *Failure) IsGone() bool {
	return f.Status != nil && *f.Status == http.StatusGone
}

// Lease is one replica's turn at sending to a webhook.
type Lease struct {
	ID      uuid.UUID
	Webhook *Webhook
	// Cursor is the place in the feed up to which the receiver has taken everything.
	Cursor string
	// HasDelivered is set if it has taken an event since the lease was last stored.
	HasDelivered bool
}

const secretPrefix = "whsec_"

// NewSecret has 256 random bits.
func NewSecret() string {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // It never fails.
	return secretPrefix + base64.StdEncoding.EncodeToString(key)
}
