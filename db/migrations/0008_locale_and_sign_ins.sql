-- Plain types, because adding a column of a domain would rewrite the table.
ALTER TABLE users
    ADD COLUMN locale text,
    ADD COLUMN last_sign_in_at timestamptz;
CREATE INDEX users_by_last_sign_in ON users (coalesce(last_sign_in_at, 'epoch')) WHERE deleted_at IS NULL;

-- Since when last_sign_in_at tells the whole story. An import moves it, since the old server's sign-ins are not known.
CREATE TABLE sign_in_record (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    since    timestamptz NOT NULL DEFAULT now()
);
INSERT INTO sign_in_record DEFAULT VALUES;
