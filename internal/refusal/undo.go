package refusal

// FormerClubDeleted refuses the undo of a move.
var FormerClubDeleted = define("FORMER_CLUB_DELETED", NotFound,
	"The former club has been deleted, so the move cannot be undone.", "")
