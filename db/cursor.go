package db

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/google/uuid"
)

// Cursor is a place in the feed of changes, which runs in the order of
// transaction ids. Transactions commit out of that order, so a cursor also lists
// those behind its head that had not finished: they are delivered when they do.
type Cursor struct {
	// epoch differs after a restore, when transaction ids mean something else.
	epoch uint32
	head  position
	// open is sorted by transaction id.
	open []position
}

// position has passed the changes of one transaction up to and including one user's.
type position struct {
	xid    uint64
	userID uuid.UUID
}

// ErrCursor means that a cursor was not made by this service for this purpose.
var ErrCursor = errors.New("not a valid cursor")

const maxOpenTransactions = 5000

// pass moves the cursor over the next change, which was read up to the horizon.
func (c Cursor) pass(next position, horizon Cursor) Cursor {
	moved := Cursor{epoch: c.epoch, head: c.head}
	for _, p := range c.open {
		switch {
		case p.xid == next.xid:
			moved.open = append(moved.open, next)
		case p.xid > next.xid || slices.Contains(horizon.open, p):
			moved.open = append(moved.open, p)
		}
	}
	if next.xid >= c.head.xid {
		moved.head = next
		for _, p := range horizon.open {
			if c.head.xid < p.xid && p.xid < next.xid {
				moved.open = append(moved.open, p)
			}
		}
	}
	return moved
}

// Equal reports whether two cursors are the same place.
func (c Cursor) Equal(other Cursor) bool {
	return c.epoch == other.epoch && c.head == other.head && slices.Equal(c.open, other.open)
}

// Within reports whether the cursor can have come from the database whose horizon this is.
func (c Cursor) Within(horizon Cursor) bool {
	return c.epoch == horizon.epoch && c.head.xid <= horizon.head.xid
}

func (c Cursor) String() string {
	data := binary.AppendUvarint(nil, uint64(c.epoch))
	for _, p := range append(slices.Clone(c.open), c.head) {
		data = append(binary.AppendUvarint(data, p.xid), p.userID[:]...)
	}
	return base64.RawURLEncoding.EncodeToString(data)
}

// ParseCursor reads what String wrote.
func ParseCursor(text string) (Cursor, error) {
	data, err := base64.RawURLEncoding.DecodeString(text)
	epoch, n := binary.Uvarint(data)
	if err != nil || n <= 0 || epoch>>32 != 0 {
		return Cursor{}, ErrCursor
	}
	var positions []position
	for data = data[n:]; len(data) > 0; data = data[n+len(uuid.Nil):] {
		var xid uint64
		xid, n = binary.Uvarint(data)
		ascending := len(positions) == 0 || positions[len(positions)-1].xid < xid
		if n <= 0 || len(data) < n+len(uuid.Nil) || !ascending || len(positions) > maxOpenTransactions {
			return Cursor{}, ErrCursor
		}
		positions = append(positions, position{xid, uuid.UUID(data[n : n+len(uuid.Nil)])})
	}
	last := len(positions) - 1
	if last < 0 {
		return Cursor{}, ErrCursor
	}
	return Cursor{uint32(epoch), positions[last], positions[:last]}, nil
}
