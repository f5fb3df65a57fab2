// Package webhooks stores the webhooks, each with its cursor in the feed.
// Their URLs and secrets are always sent as bound parameters.
package webhooks

import (
	"context"
	"net/url"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/catalog"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
	"flsusers/internal/webhook"
)

// Table reads and writes the webhooks. It does not check the caller's rights.
// Its methods return a refusal as an error of type account.Problems.
type Table struct {
	DB *pg.DB
}

type webhookRow struct {
	bun.BaseModel `bun:"table:webhooks,alias:w"`

	ID              uuid.UUID `bun:",pk"`
	URL             string
	Secret          string
	ClubID          uuid.NullUUID
	MakerID         uuid.UUID
	CreatedAt       time.Time
	LastDeliveredAt *time.Time
	Trouble         refusal.Reason
	TroubleStatus   *int32
	TroubleSince    *time.Time
	Cursor          string
	Lease           uuid.NullUUID

	MakerName     string `bun:",scanonly"`
	MakerUserName string `bun:",scanonly"`
	IsPaused      bool   `bun:",scanonly"`
	AwaitsTest    bool   `bun:",scanonly"`
}

// isPaused is the SQL condition that a webhook, aliased w, is paused, because its maker is not an active system administrator.
const isPaused = "NOT EXISTS (SELECT FROM active_system_administrators WHERE id = w.maker_id OFFSET 0)"

const (
	// neverDue is the due_at of a webhook whose receiver has answered 410 Gone. Only a passed test makes it due again.
	// Since this is stored in due_at, a replica of the previous release sends the webhook nothing either.
	neverDue   = "'infinity'"
	awaitsTest = "due_at = " + neverDue
)

func (r *webhookRow) webhook() *webhook.Webhook {
	found := &webhook.Webhook{
		ID: r.ID, URL: r.URL, Secret: r.Secret, IsPaused: r.IsPaused, AwaitsTest: r.AwaitsTest,
		MakerID: r.MakerID, MakerName: r.MakerName, MakerUserName: r.MakerUserName,
		CreatedAt: r.CreatedAt.UTC(), LastDeliveredAt: pg.InUTC(r.LastDeliveredAt), TroubleSince: pg.InUTC(r.TroubleSince),
	}
	if r.ClubID.Valid {
		found.ClubID = &r.ClubID.UUID
	}
	if r.Trouble != "" {
		found.Failure = &webhook.Failure{Reason: r.Trouble, Status: r.TroubleStatus}
	}
	return found
}

func (t Table) selectAll(model any) *bun.SelectQuery {
	return t.DB.NewSelect().Model(model).ColumnExpr("?TableColumns").ColumnExpr(isPaused + " AS is_paused").
		ColumnExpr(awaitsTest + " AS awaits_test").
		ColumnExpr("(SELECT friendly_name FROM users WHERE id = w.maker_id) AS maker_name").
		ColumnExpr("(SELECT user_name FROM users WHERE id = w.maker_id) AS maker_user_name")
}

// All lists the webhooks, oldest first.
func (t Table) All(ctx context.Context) (all []*webhook.Webhook, err error) {
	var rows []*webhookRow
	err = t.selectAll(&rows).Order("created_at", "id").Scan(ctx)
	for _, row := range rows {
		all = append(all, row.webhook())
	}
	return all, err
}

// Find returns the webhook with this id, or the refusal NoSuchWebhook.
func (t Table) Find(ctx context.Context, id uuid.UUID) (*webhook.Webhook, error) {
	row := &webhookRow{ID: id}
	if err := t.selectAll(row).WherePK().Scan(ctx); err != nil {
		return nil, orMissing(err)
	}
	return row.webhook(), nil
}

func orMissing(err error) error {
	return pg.NoRowsMeans(err, account.Refuse(refusal.NoSuchWebhook, "id"))
}

// CountInTrouble counts the webhooks that are failing or paused.
func (t Table) CountInTrouble(ctx context.Context) (count int32, err error) {
	err = t.DB.NewSelect().Model((*webhookRow)(nil)).ColumnExpr("count(*)").Where("trouble IS NOT NULL OR "+isPaused).Scan(ctx, &count)
	return count, err
}

// Add stores a webhook whose URL and club have been validated. The webhook gets the changes after the cursor.
func (t Table) Add(ctx context.Context, added *webhook.Webhook, makerID uuid.UUID, cursor string) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if err := tx.Lock(ctx, "webhooks"); err != nil { // So that concurrent calls cannot exceed webhook.Max.
			return err
		}
		err := tx.NewRaw(`INSERT INTO webhooks (id, url, secret, club_id, maker_id, cursor)
			SELECT $1::uuid, $2::text, $3::text, $4::uuid, $5::uuid, $6::text WHERE (SELECT count(*) FROM webhooks) < $7 RETURNING id`).
			Conn(tx.Bind("add webhook", added.ID, added.URL, added.Secret, added.ClubID, makerID, cursor, webhook.Max)).Scan(ctx, &added.ID)
		if err != nil {
			return pg.NoRowsMeans(catalog.RefusalIfDeleted(err), account.RefuseAt(refusal.TooManyWebhooks, "", webhook.Max))
		}
		return record(ctx, tx, security.WebhookCreated, added.ID, added.URL)
	})
}

// TakeOver gives a webhook a new maker and secret. It revokes the lease, which stops a replica that still signs with the old secret.
func (t Table) TakeOver(ctx context.Context, id, makerID uuid.UUID, secret string) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		var address string
		err := tx.NewUpdate().Model((*webhookRow)(nil)).
			Set("maker_id = $2, secret = $3, lease = NULL, attempts = 0").
			Set("due_at = CASE WHEN "+awaitsTest+" THEN due_at ELSE now() END").Where("id = $1").Returning("url").
			Conn(tx.Bind("take over webhook", id, makerID, secret)).Scan(ctx, &address)
		if err != nil {
			return orMissing(err)
		}
		return record(ctx, tx, security.WebhookTakenOver, id, address)
	})
}

// Delete removes the webhook with this id.
func (t Table) Delete(ctx context.Context, id uuid.UUID) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		var address string
		if err := tx.NewDelete().Model(&webhookRow{ID: id}).WherePK().Returning("url").Scan(ctx, &address); err != nil {
			return orMissing(err)
		}
		return record(ctx, tx, security.WebhookDeleted, id, address)
	})
}

// record writes an event about a webhook to the security log. It names only the host, since the rest of the URL may be a secret.
func record(ctx context.Context, tx *pg.DB, kind security.Kind, id uuid.UUID, address string) error {
	parsed, err := url.Parse(address)
	if err != nil {
		return err
	}
	return securitylog.Record(ctx, tx, kind.On(id, parsed.Host))
}
