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
	// The actor is the user who caused the delivery. These fields are nil if there is none.
	// The names are the actor's current names.
	ActorID                  *uuid.UUID
	ActorName, ActorUserName *string
	Reason                   *string
	Address                  string
}

// NewAddress returns the address that the mail asks the user to confirm, or nil if the mail is not an AddressRequestMail.
func (d *Delivery) NewAddress() *string {
	if d.Kind != AddressRequestMail {
		return nil
	}
	return &d.Address
}

// PendingAddress returns the new address that a user has asked for and not yet confirmed, or nil if there is none.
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
	// State is nil if the user has had neither.
	State *DeliveryState
	// IsOpen means that the invitation or link is still queued, or can still be used.
	IsOpen bool
}

// MailOutcome is the result of one attempt to send a mail.
type MailOutcome string

// The outcomes. After MailDeferred, MailDoubted and MailHeldUp, the mail stays in the queue.
const (
	MailSent MailOutcome = "sent"
	// MailRefused means that the mail server permanently rejects this recipient or this content.
	MailRefused MailOutcome = "refused"
	// MailVoid means that we drop the mail: the account has changed since it was queued, or it was deferred for too long.
	MailVoid MailOutcome = "void"
	// MailDeferred means that this mail must be retried later, while other mail can go out.
	MailDeferred MailOutcome = "deferred"
	// MailDoubted means that the server's error may be about this mail, or about us as a sender.
	// Whether other mails get through will show which.
	MailDoubted MailOutcome = "doubted"
	// MailHeldUp means that the fault lies with the mail server or with us, not with this mail, so all mail must wait.
	MailHeldUp MailOutcome = "held"
)

// MailTrouble says why no mail goes out.
type MailTrouble struct {
	Since   time.Time
	Waiting int32
	Reason  string
}
