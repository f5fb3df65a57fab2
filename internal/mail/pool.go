package mail

import (
	"context"
	"sync"
	"time"
)

// Pool keeps sessions open between mails, so that many mails need few connections.
type Pool struct {
	Sender Sender

	mu   sync.Mutex
	idle []Session

	// connecting lets one mail connect at a time. Those that waited share its failure, so a wrong password is tried once and not by each.
	connecting sync.Mutex
	failure    error
	failedAt   time.Time
}

// Use lends work a session, which is closed if work fails.
func (p *Pool) Use(ctx context.Context, work func(Session) error) error {
	session, err := p.take(ctx)
	if err != nil {
		return err
	}
	if err := work(session); err != nil {
		session.Close()
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, session)
	return nil
}

// sharedFailure is how long a failure to connect also counts for other mails. It is shorter than any back-off.
const sharedFailure = 500 * time.Millisecond

func (p *Pool) take(ctx context.Context) (Session, error) {
	if session := p.takeIdle(); session != nil {
		return session, nil
	}
	p.connecting.Lock()
	defer p.connecting.Unlock()
	if time.Since(p.failedAt) < sharedFailure {
		return nil, p.failure
	}
	session, err := p.Sender.Connect(ctx)
	if err != nil {
		p.failure, p.failedAt = err, time.Now()
	}
	return session, err
}

func (p *Pool) takeIdle() Session {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return nil
	}
	session := p.idle[0]
	p.idle = p.idle[1:]
	return session
}

// CloseIdle ends the sessions that no mail is using.
func (p *Pool) CloseIdle() {
	for session := p.takeIdle(); session != nil; session = p.takeIdle() {
		session.Close()
	}
}
