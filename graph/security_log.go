package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/limits"
	"flsusers/graph/internal/reader"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
)

func (r queryResolver) SecurityLog(
	ctx context.Context, first *int32, after *string, filter *model.SecurityEventFilter,
) (*model.SecurityEventConnection, error) {
	log := r.store.SecurityLog()
	page := &model.SecurityEventConnection{PageInfo: &model.PageInfo{HasPreviousPage: value(after) != ""}}
	caller, err := log.Reader(ctx, credentials(ctx))
	if caller == nil {
		return page, err
	}
	size, err := pageSize(first, limits.DefaultPage)
	if err != nil {
		return nil, err
	}
	asked := selectionOf(ctx, currentField(ctx)).items()
	var more bool
	entries, isCutShort, err := readEntries(ctx, true, func(ctx context.Context) (entries []*security.Entry, err error) {
		entries, more, err = log.Page(ctx, caller.Caller, eventFilterOf(value(filter)), value(after), size, asked.has("fields"))
		return entries, err
	})
	if err != nil {
		return nil, err
	}
	page.PageInfo.HasNextPage = more || isCutShort
	wantsText := asked.has("text") // Finding the language may cost a database query.
	for _, entry := range entries {
		edge := &model.SecurityEventEdge{Cursor: log.Cursor(entry), Node: showEvent(entry)}
		if wantsText {
			edge.Node.Text = entry.Describe(reader.Language(ctx))
		}
		page.Nodes, page.Edges = append(page.Nodes, edge.Node), append(page.Edges, edge)
		page.PageInfo.StartCursor, page.PageInfo.EndCursor = &page.Edges[0].Cursor, &edge.Cursor
	}
	return page, nil
}

func eventFilterOf(sent model.SecurityEventFilter) security.Filter {
	filter := security.Filter{
		ActorID: sent.ActorID, UserID: sent.UserID, InvolvedID: sent.InvolvedID, ClubID: sent.ClubID, Since: sent.Since, Until: sent.Until,
	}
	if sent.Kinds != nil {
		filter.Kinds = make([]security.Kind, len(sent.Kinds))
		for i, kind := range sent.Kinds {
			filter.Kinds[i] = security.Kind(kind)
		}
	}
	return filter
}

func showEvent(e *security.Entry) *model.SecurityEvent {
	return &model.SecurityEvent{
		At: e.At, Kind: string(e.Kind), Cause: (*string)(e.Cause), Count: e.Count, Device: e.Device, RequestID: e.RequestID,
		ActorID: e.ActorID, ActorUserName: e.ActorUserName, UserID: e.UserID, UserFriendlyName: e.UserFriendlyName,
		SubjectID: e.SubjectID, Fields: pointers(e.Fields),
	}
}

func (r mutationResolver) RecordDownload(ctx context.Context, id *uuid.UUID) (*model.RecordDownloadPayload, error) {
	userErrors, err := r.asUserErrors(ctx, r.recordDownload(ctx, id))
	return &model.RecordDownloadPayload{UserErrors: userErrors}, err
}

func (r *resolver) recordDownload(ctx context.Context, userID *uuid.UUID) error {
	caller, user, err := r.store.User(ctx, credentials(ctx), value(userID))
	event := security.MembersDownloaded.About(caller.ID)
	switch {
	case err != nil:
		return err
	case userID == nil && caller.Reach() == account.OnlySelf:
		return account.Refuse(refusal.MayNotDownloadList, "")
	case userID != nil && user == nil:
		return account.NoSuchUser()
	case userID != nil:
		event = security.DataDownloaded.About(user.ID)
	}
	_, err = r.store.WriteOnce(ctx, credentials(ctx), caller, caller.ID, func(tx *db.Store) error {
		return tx.SecurityLog().Record(ctx, event)
	})
	return err
}
