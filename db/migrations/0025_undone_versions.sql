-- An undo records which version of its user it took back. The previous release leaves this null, so its undos count as plain updates.
ALTER TABLE user_history ADD COLUMN undone_version integer;
