package mail

import (
	"context"
	"slices"
	"sync"
)

const boxSize = 100

// Box is the demo's Sender, which keeps the newest mails in memory.
type Box struct {
	mu       sync.Mutex
	messages []Message
}

// Connect never fails.
func (b *Box) Connect(context.Context) (Session, error) {
	return b, nil
}

// Close keeps the mails.
func (b *Box) Close() {}

// Send takes every recipient.
func (b *Box) Send(_ context.Context, _ string, write func() (Message, *Refusal)) error {
	message, refusal := write()
	if refusal != nil {
		return refusal
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	kept := b.messages[:min(len(b.messages), boxSize-1)]
	b.messages = append([]Message{message}, kept...)
	return nil
}

// Messages returns them newest first.
func (b *Box) Messages() []Message {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.messages)
}
