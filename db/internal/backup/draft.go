package backup

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
)

// draftName matches the name of a draft: the hidden file, such as .flsusers.dump.unfinished-123, to which a backup is first written.
// A draft is locked for as long as the process that writes it lives.
var draftName = regexp.MustCompile(`^\..+\.unfinished-\d+$`)

// errDraftTaken means that another process holds a draft's lock, or has removed the draft.
var errDraftTaken = errors.New("another backup has taken the draft")

// writeAtomically has fill write a draft in the file's folder, syncs the draft to disk, and only then renames it to the file.
func writeAtomically(file string, fill func(draft string) error) error {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	if err := checkReplaceable(file); err != nil {
		return err
	}
	dir := filepath.Dir(file)
	removeAbandonedDrafts(dir)
	draft, unlock, err := createDraft(file)
	if err != nil {
		return err
	}
	defer unlock()
	defer func() { _ = os.Remove(draft.Name()) }() // After a success it is gone already.
	if err := errors.Join(fill(draft.Name()), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), file); err != nil {
		return err
	}
	if folder, err := os.Open(dir); err == nil { //nolint:gosec // The operator has named it.
		_ = folder.Sync() // Not every system can sync a folder.
		_ = folder.Close()
	}
	return nil
}

// checkReplaceable returns an error unless the file is missing, empty or a backup, so that a mistyped name destroys no other file.
func checkReplaceable(file string) error {
	info, err := os.Lstat(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a file: name one, such as flsusers.dump", file)
	case info.Size() == 0:
		return nil
	}
	opened, err := os.Open(file) //nolint:gosec // The operator has named it.
	if err != nil {
		return err
	}
	defer opened.Close()
	isBackup, err := readSignature(opened)
	if err == nil && !isBackup {
		return fmt.Errorf("%s exists and is no backup: choose another name", file)
	}
	return err
}

// createDraft returns an empty, locked draft that only its owner can read.
func createDraft(file string) (draft *os.File, unlock func(), err error) {
	dir := filepath.Dir(file)
	for {
		draft, err = os.CreateTemp(dir, "."+filepath.Base(file)+".unfinished-*")
		if err != nil {
			return nil, nil, fmt.Errorf("cannot write into the folder %s: %w", dir, errors.Unwrap(err))
		}
		unlock, err = lock(draft.Name())
		switch {
		case err == nil:
			return draft, unlock, nil
		case !errors.Is(err, errDraftTaken): // This file system has no locks, so no other backup removes drafts from it.
			return draft, func() {}, nil
		}
		_ = draft.Close() // Another backup took the draft for abandoned before we locked it, and removes it. Try a new one.
	}
}

// removeAbandonedDrafts deletes the drafts that killed backups have left in the folder, whichever file each was meant to become.
func removeAbandonedDrafts(dir string) {
	entries, _ := os.ReadDir(dir) // If the folder is missing, creating the draft says so.
	for _, entry := range entries {
		draft := filepath.Join(dir, entry.Name())
		if !draftName.MatchString(entry.Name()) || checkReplaceable(draft) != nil {
			continue
		}
		unlock, err := lock(draft)
		if err != nil {
			continue
		}
		if os.Remove(draft) == nil {
			slog.Info("removed what an interrupted backup had left", "file", draft)
		}
		unlock()
	}
}
