package account

import (
	"time"

	"github.com/google/uuid"
)

// DeliveryState is what has become of a mail or a handed-over link.
type DeliveryState string

// The states.
const (
	DeliveryQueued     DeliveryState = "QUEUED"
	DeliverySent       DeliveryState = "SENT"
	DeliveryRefused    DeliveryState = "REFUSED"
	DeliveryHandedOver DeliveryState = "HANDED_OVER"
	DeliveryUsed       DeliveryState = "USED"
	DeliveryExpired    DeliveryState = "EXPIRED"
)

// Delivery is the record of a mail or a handed-over link.
type Delivery struct {
	Kind      MailKind
	State     DeliveryState
	At        time.Time
	ExpiresAt *time.Time
	// These are nil if nobody has caused it. The names are the present ones.
	ActorID                  *uuid.UUID
	ActorName, ActorUserName *string
	Reason                   *string
	Address                  string
}

// NewAddress is nil unless the mail asks to confirm one.
func (d *Delivery) NewAddress() *string {
	if d.Kind != AddressRequestMail {
		return nil
	}
	return &d.Address
}

// PendingAddress is the one that a user has asked for and not yet confirmed, or nil.
func PendingAddress(deliveries []*Delivery) *string {
	for _, delivery := range deliveries {
		if delivery.Kind == AddressRequestMail && (delivery.State == DeliveryQueued || delivery.State == DeliverySent) {
			return &delivery.Address
		}
	}
	return nil
}

// LastInvitation is what has become of a user's last invitation or handed-over link.
type LastInvitation struct {
	// State is nil if there is none.
	State  *DeliveryState
	IsOpen bool
}

// MailOutcome is how one try at sending ended.
type MailOutcome string

// The outcomes. After the last three, the mail stays in the queue.
const (
	MailSent MailOutcome = "sent"
	// MailRefused means that the server refuses this recipient or this content for good.
	MailRefused MailOutcome = "refused"
	// MailVoid means that the account has changed since the mail was queued, or that it was put off for too long.
	MailVoid MailOutcome = "void"
	// MailDeferred means that this one mail must wait.
	MailDeferred MailOutcome = "deferred"
	// MailDoubted means that the reply may be about this mail, or about us. The other mails will tell.
	MailDoubted MailOutcome = "doubted"
	// MailHeldUp means that the trouble is the server's or ours, so all mail must wait.
	MailHeldUp MailOutcome = "held"
)

// MailTrouble says why no mail goes out.
type MailTrouble struct {
	Since   time.Time
	Waiting int32
	Reason  string
}
