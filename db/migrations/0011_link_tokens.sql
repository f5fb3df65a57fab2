-- The token with which a link was handed over. Both are null for a mailed code, and for a link from an older binary.
-- There is no foreign key, since a link outlives the sign-in that made it.
ALTER TABLE codes
    ADD COLUMN token_id uuid,
    ADD COLUMN token_kind text;
