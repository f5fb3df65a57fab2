package model

import (
	"encoding/base64"
	"strconv"
	"strings"

	"flsusers/internal/account"

	"github.com/google/uuid"
)

// Node is a *User, or the club, role or history entry of package account.
type Node any

// NodeKey is what a nodeId stands for.
type NodeKey struct {
	// Type is the schema's.
	Type string
	ID   uuid.UUID
	// Version is that of a UserChange, whose ID is its user's.
	Version int32
}

// String is the nodeId.
func (k NodeKey) String() string {
	text := k.Type + ":" + k.ID.String()
	if k.Version != 0 {
		text += ":" + strconv.Itoa(int(k.Version))
	}
	return base64.RawURLEncoding.EncodeToString([]byte(text))
}

// ParseNodeID returns the zero key for anything that String has not written.
func ParseNodeID(nodeID string) NodeKey {
	text, _ := base64.RawURLEncoding.DecodeString(nodeID) // Any error shows in the comparison below.
	typeName, rest, _ := strings.Cut(string(text), ":")
	idText, versionText, _ := strings.Cut(rest, ":")
	id, _ := uuid.Parse(idText)
	version, _ := strconv.ParseInt(versionText, 10, 32)
	key := NodeKey{Type: typeName, ID: id, Version: int32(version)}
	if key.String() != nodeID {
		return NodeKey{}
	}
	return key
}

// NodeID names the user for Relay.
func (u *User) NodeID() string {
	return NodeKey{Type: "User", ID: u.ID}.String()
}

// ClubNodeID names a club for Relay.
func ClubNodeID(club *account.Club) string {
	return NodeKey{Type: "Club", ID: club.ID}.String()
}

// RoleNodeID names a role for Relay.
func RoleNodeID(role *account.Role) string {
	return NodeKey{Type: "Role", ID: role.ID}.String()
}

// ChangeNodeID names a change for Relay.
func ChangeNodeID(entry *account.HistoryEntry) string {
	return NodeKey{Type: "UserChange", ID: entry.UserID, Version: entry.Version}.String()
}
