package apps

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/app"
)

// AddQuestion stores a request for the user to confirm a sign-in at an app. It does nothing if the session has ended.
// It deletes the session's oldest questions beyond maxKept.
func (t Table) AddQuestion(ctx context.Context, q app.Question) error {
	return t.DB.Run(ctx, "add question", `WITH dropped AS (
			DELETE FROM app_confirmations WHERE id = ANY (ARRAY(
				SELECT id FROM app_confirmations WHERE session_id = $2 ORDER BY asked_at DESC OFFSET `+maxKept+`))
		)
		INSERT INTO app_confirmations (id, session_id, request_hash, answered_at)
		SELECT $1, id, $3, CASE WHEN $4 THEN now() END FROM tokens WHERE id = $2 FOR KEY SHARE`,
		q.ID, q.SessionID, pg.HashOf(q.Request), q.IsAnswered)
}

// AnswerQuestion marks a question as answered. It does nothing unless the id, the session and the request all match.
func (t Table) AnswerQuestion(ctx context.Context, q app.Question) error {
	return t.DB.Run(ctx, "answer question",
		"UPDATE app_confirmations SET answered_at = now() WHERE id = $1 AND session_id = $2 AND request_hash = $3",
		q.ID, q.SessionID, pg.HashOf(q.Request))
}

// UseAnswer removes the session's answered questions about a request. It reports whether one was answered within maxAge.
func (t Table) UseAnswer(ctx context.Context, sessionID uuid.UUID, request string, maxAge time.Duration) (isRecent bool, err error) {
	err = t.DB.NewRaw(`WITH used AS (
			DELETE FROM app_confirmations WHERE session_id = $1 AND request_hash = $2 AND answered_at IS NOT NULL RETURNING answered_at
		)
		SELECT EXISTS (SELECT FROM used WHERE answered_at > now() - make_interval(secs => $3))`).
		Conn(t.DB.Bind("use answer", sessionID, pg.HashOf(request), maxAge.Seconds())).Scan(ctx, &isRecent)
	return isRecent, err
}
