package graph

import (
	"context"
	"strconv"
	"strings"

	"flsusers/db"
	"flsusers/graph/internal/limits"
	"flsusers/graph/model"
)

const versionCursor = "v"

// History needs no check of its own: whoever has the user may see it. Versions
// have no gaps, so a page is a range of them.
func (r userResolver) History(ctx context.Context, user *model.User, first *int32, after *string) (*model.UserChangeConnection, error) {
	size, err := pageSize(first, limits.DefaultHistoryPage)
	if err != nil {
		return nil, err
	}
	newest := int(user.Version)
	if after != nil {
		digits, ok := strings.CutPrefix(*after, versionCursor)
		version, err := strconv.Atoi(digits)
		if !ok || err != nil || version < 1 {
			return nil, db.ErrCursor
		}
		newest = min(newest, version-1)
	}
	oldest := newest - size + 1

	ctx, cancel := context.WithTimeout(ctx, r.Timeout) // A subscription has no deadline of its own.
	defer cancel()
	entries, err := r.store.History(ctx, user.ID, newest, oldest)
	if err != nil {
		return nil, err
	}
	page := &model.UserChangeConnection{
		Nodes:      entries,
		TotalCount: user.Version,
		PageInfo:   &model.PageInfo{HasNextPage: oldest > 1, HasPreviousPage: newest < int(user.Version)},
	}
	for _, entry := range entries {
		page.Edges = append(page.Edges, &model.UserChangeEdge{Cursor: versionCursor + strconv.Itoa(int(entry.Version)), Node: entry})
	}
	if len(entries) > 0 {
		page.PageInfo.StartCursor, page.PageInfo.EndCursor = &page.Edges[0].Cursor, &page.Edges[len(entries)-1].Cursor
	}
	return page, nil
}
