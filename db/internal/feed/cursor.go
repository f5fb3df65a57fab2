package feed

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strconv"

	"flsusers/db/internal/pg"

	"github.com/google/uuid"
)

// Cursor is a place in the feed of changes, which runs in the order of transaction ids.
//
// The invariant: a cursor has passed exactly the changes up to its head, except for those of its open transactions.
// Transactions commit in any order, and the open ones had not yet committed when the head moved past them.
//
// For example, transactions 10, 11 and 12 begin, and 10 and 12 commit. A subscriber gets those two, and its
// cursor is {head: 12, open: [11]}. When 11 commits it is delivered too, and the cursor becomes {head: 12}.
// A head alone would have lost 11, and waiting for 11 would have held up 12.
//
// A horizon is a cursor that marks how far a read may go. ReadHorizons returns the one that has passed every committed change.
type Cursor struct {
	// epoch changes with each restore or rewrite of the history, after which earlier transaction ids no longer apply.
	epoch uint32
	head  position
	// open is sorted by transaction id.
	open []position
}

// position is a place within one transaction, whose changes are ordered by user id. It lies just after the change to userID.
type position struct {
	xid    uint64
	userID uuid.UUID
}

// maxOpenTransactions limits how many open transactions ParseCursor accepts in a cursor.
const maxOpenTransactions = 5000

// pass returns the cursor after the next change. horizon is the horizon up to which that change was read.
func (c Cursor) pass(next position, horizon Cursor) Cursor {
	moved := Cursor{epoch: c.epoch, head: c.head}
	for _, p := range c.open {
		stillRunning := slices.Contains(horizon.open, p)
		switch {
		case p.xid == next.xid:
			moved.open = append(moved.open, next)
		case p.xid > next.xid || stillRunning:
			moved.open = append(moved.open, p)
		}
		// Any other open transaction has ended. Changes are read in order, so all of its changes have been passed, and it is dropped.
	}
	if next.xid < c.head.xid {
		return moved
	}
	moved.head = next
	for _, running := range horizon.open {
		overtaken := c.head.xid < running.xid && running.xid < next.xid
		if overtaken {
			moved.open = append(moved.open, running)
		}
	}
	return moved
}

// cutAt returns an earlier horizon, whose head is the transaction xid. A head must never be an open transaction,
// so if xid is open, the head is the next id that is not.
func (c Cursor) cutAt(xid uint64) Cursor {
	cut := Cursor{epoch: c.epoch}
	for _, running := range c.open {
		if running.xid == xid {
			xid++
		}
		if running.xid < xid {
			cut.open = append(cut.open, running)
		}
	}
	cut.head = position{xid, uuid.Max}
	return cut
}

// Equal reports whether two cursors are the same place.
func (c Cursor) Equal(other Cursor) bool {
	return c.epoch == other.epoch && c.head == other.head && slices.Equal(c.open, other.open)
}

// Within reports whether the cursor can have come from the database with this horizon: it has the same epoch, and is not ahead.
func (c Cursor) Within(horizon Cursor) bool {
	return c.epoch == horizon.epoch && c.head.xid <= horizon.head.xid
}

// Epoch returns the cursor's epoch as text. All cursors between one restore and the next have the same epoch.
func (c Cursor) Epoch() string {
	return strconv.FormatUint(uint64(c.epoch), 10)
}

// String encodes the epoch, the open positions and the head as URL-safe text.
func (c Cursor) String() string {
	data := binary.AppendUvarint(nil, uint64(c.epoch))
	for _, p := range append(slices.Clone(c.open), c.head) {
		data = binary.AppendUvarint(data, p.xid)
		data = append(data, p.userID[:]...)
	}
	return base64.RawURLEncoding.EncodeToString(data)
}

// ParseCursor decodes the result of String. It returns pg.ErrCursor if the text is malformed.
func ParseCursor(text string) (Cursor, error) {
	data, err := base64.RawURLEncoding.DecodeString(text)
	if err != nil {
		return Cursor{}, pg.ErrCursor
	}
	reader := bytes.NewReader(data)
	epoch, err := binary.ReadUvarint(reader)
	if err != nil || epoch > math.MaxUint32 || reader.Len() == 0 {
		return Cursor{}, pg.ErrCursor
	}
	var positions []position
	for reader.Len() > 0 {
		next, err := readPosition(reader)
		ascending := len(positions) == 0 || positions[len(positions)-1].xid < next.xid
		if err != nil || !ascending || len(positions) > maxOpenTransactions {
			return Cursor{}, pg.ErrCursor
		}
		positions = append(positions, next)
	}
	last := len(positions) - 1
	return Cursor{epoch: uint32(epoch), head: positions[last], open: positions[:last]}, nil
}

func readPosition(reader *bytes.Reader) (p position, err error) {
	p.xid, err = binary.ReadUvarint(reader)
	if err != nil {
		return p, err
	}
	_, err = io.ReadFull(reader, p.userID[:])
	return p, err
}
