package graph

import (
	"context"
	"time"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

// These fields of ServiceInfo are for system administrators. Anyone else gets null or false.

func (r serviceResolver) LastBackupAt(ctx context.Context, _ *model.ServiceInfo) (*time.Time, error) {
	at, _, err := r.lastBackup(ctx)
	return at, err
}

func (r serviceResolver) IsBackupOverdue(ctx context.Context, _ *model.ServiceInfo) (bool, error) {
	_, isOverdue, err := r.lastBackup(ctx)
	return isOverdue, err
}

func (r *resolver) lastBackup(ctx context.Context) (at *time.Time, isOverdue bool, err error) {
	caller, err := r.callerIfAny(ctx)
	if err != nil || caller.Reach() != account.Everyone {
		return nil, false, err
	}
	return r.store.SecurityLog().LastBackup(ctx)
}

func (r serviceResolver) Status(ctx context.Context, _ *model.ServiceInfo) (*model.ServiceStatus, error) {
	caller, err := r.callerIfAny(ctx)
	if err != nil || caller.Reach() != account.Everyone {
		return nil, err
	}
	status := &model.ServiceStatus{IsHardened: r.Rules.Hardened, IsStrict: r.Rules.Strict}
	if selectionOf(ctx, currentField(ctx)).has("waitingMails", "oldestMailAt") {
		if status.WaitingMails, status.OldestMailAt, err = r.store.SecurityLog().WaitingMail(ctx); err != nil {
			return nil, err
		}
	}
	status.AlertTroubles, err = r.store.SecurityLog().Alerts().Troubles(ctx)
	return status, err
}
