package graph

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/limits"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// History returns a page of the user's history. It checks no rights, because whoever may see a user may see the history.
func (r userResolver) History(ctx context.Context, user *model.User, _ *int32, _ *string) (*model.UserChangeConnection, error) {
	pages, err := user.Histories(ctx, currentField(ctx))
	return pages[user.ID], err
}

// histories loads the history of all users on one page together. It makes one query for each distinct historyRequest,
// and caches the result.
type histories struct {
	store *db.Store
	users []*account.User

	mu   sync.Mutex
	read map[historyRequest]historyResult
}

// historyRequest asks for up to size entries whose version is lower than below, which comes from the cursor.
// Versions have no gaps, so a page is a range of versions.
type historyRequest struct {
	size, below int
	parts       db.EntryParts
}

type historyResult struct {
	pages map[uuid.UUID]*model.UserChangeConnection
	err   error
}

// versionCursor is the prefix of a cursor in one user's history. The version follows it.
const versionCursor = "v"

func readHistoryRequest(ctx context.Context, field graphql.CollectedField) (request historyRequest, err error) {
	arguments := field.ArgumentMap(graphql.GetOperationContext(ctx).Variables)
	var first *int32
	if size, err := model.UnmarshalInt(arguments["first"]); err == nil {
		first = &size
	}
	request.size, err = pageSize(first, limits.DefaultHistoryPage)
	if err != nil {
		return request, err
	}
	request.parts = partsOf(selectionOf(ctx, field))
	request.below = math.MaxInt32
	if after, isGiven := arguments["after"].(string); isGiven {
		digits, hasPrefix := strings.CutPrefix(after, versionCursor)
		request.below, err = strconv.Atoi(digits)
		if !hasPrefix || err != nil || request.below < 1 {
			return request, db.ErrCursor
		}
	}
	return request, nil
}

// partsOf returns which optional parts of a history entry the query selects.
func partsOf(connection selection) db.EntryParts {
	entries := connection.items()
	return db.EntryParts{Fields: entries.has("fields"), Names: entries.has("actorName", "actorUserName", "userFriendlyName")}
}

// pages returns each user's page of history, for the arguments and the selection of this history field.
func (h *histories) pages(ctx context.Context, field graphql.CollectedField) (map[uuid.UUID]*model.UserChangeConnection, error) {
	request, err := readHistoryRequest(ctx, field)
	if err != nil {
		return nil, err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	result, isRead := h.read[request]
	if !isRead {
		result.pages, result.err = h.readPages(ctx, request)
		if h.read == nil {
			h.read = map[historyRequest]historyResult{}
		}
		h.read[request] = result
	}
	return result.pages, result.err
}

func (h *histories) readPages(ctx context.Context, request historyRequest) (map[uuid.UUID]*model.UserChangeConnection, error) {
	pages := make(map[uuid.UUID]*model.UserChangeConnection, len(h.users))
	wanted := make([]db.Versions, len(h.users))
	for i, user := range h.users {
		newest := min(int(user.Version), request.below-1)
		oldest := newest - request.size + 1
		wanted[i] = db.Versions{UserID: user.ID, Newest: newest, Oldest: oldest}
		pages[user.ID] = &model.UserChangeConnection{
			TotalCount: user.Version,
			PageInfo:   &model.PageInfo{HasNextPage: oldest > 1, HasPreviousPage: newest < int(user.Version)},
		}
	}
	entries, isCutShort, err := readEntries(ctx, len(wanted) == 1, func(ctx context.Context) ([]*account.HistoryEntry, error) {
		return h.store.Histories(ctx, wanted, request.parts)
	})
	if err != nil {
		return nil, err
	}
	if isCutShort {
		pages[wanted[0].UserID].PageInfo.HasNextPage = entries[len(entries)-1].Version > 1
	}
	for _, entry := range entries {
		addChange(pages[entry.UserID], entry, versionCursor+strconv.Itoa(int(entry.Version)))
	}
	return pages, nil
}

// shortPageText is how many bytes of long text end a page of history early, for the console and the legacy routes.
const shortPageText = 1 << 20

// readEntries calls read for a page of history or of the security log. For a Client, which follows hasNextPage, it cuts a single
// page short after shortPageText, so that downloading a history of any size takes little memory.
// Other callers get the page size that they have asked for.
func readEntries[Entry any](
	ctx context.Context, isOnePage bool, read func(context.Context) ([]Entry, error),
) (entries []Entry, isCutShort bool, err error) {
	if !isOnePage || !originOf(ctx).takesShortPages {
		entries, err = read(ctx)
		return entries, false, err
	}
	entries, err = read(db.WithAllowance(ctx, &db.Allowance{Limit: shortPageText}))
	if errors.Is(err, db.ErrTooLarge) {
		return entries, true, nil
	}
	return entries, false, err
}

func addChange(page *model.UserChangeConnection, entry *account.HistoryEntry, cursor string) {
	edge := &model.UserChangeEdge{Cursor: cursor, Node: entry}
	page.Nodes = append(page.Nodes, entry)
	page.Edges = append(page.Edges, edge)
	page.PageInfo.StartCursor = &page.Edges[0].Cursor
	page.PageInfo.EndCursor = &edge.Cursor
}

func (r queryResolver) Changes(
	ctx context.Context, first *int32, after *string, filter *model.UserChangeFilter,
) (*model.UserChangeConnection, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	size, err := pageSize(first, limits.DefaultPage)
	if err != nil {
		return nil, err
	}
	asked := selectionOf(ctx, currentField(ctx))
	sent := value(filter)
	list := r.store.SecurityLog().Changes(caller, security.Filter{
		ActorID: sent.ActorID, InvolvedID: sent.InvolvedID, ClubID: sent.ClubID, Since: sent.Since, Until: sent.Until,
	})
	var more bool
	entries, isCutShort, err := readEntries(ctx, true, func(ctx context.Context) (entries []*account.HistoryEntry, err error) {
		entries, more, err = list.Recent(ctx, value(after), size, partsOf(asked))
		return entries, err
	})
	if err != nil {
		return nil, err
	}
	page := &model.UserChangeConnection{PageInfo: &model.PageInfo{HasNextPage: more || isCutShort, HasPreviousPage: value(after) != ""}}
	for _, entry := range entries {
		addChange(page, entry, db.ChangeCursor(entry))
	}
	if asked.has("totalCount") {
		page.TotalCount, err = list.Count(ctx)
	}
	return page, err
}
