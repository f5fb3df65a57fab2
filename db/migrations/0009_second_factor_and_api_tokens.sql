ALTER TABLE deliveries
    DROP CONSTRAINT deliveries_kind_check,
    ADD CHECK (kind IN ('INVITATION', 'RESET', 'PASSWORD_LINK', 'ADDRESS_REQUEST', 'PASSWORD_CHANGED', 'ADDRESS_CHANGED',
        'SECOND_FACTOR_ON', 'SECOND_FACTOR_OFF'));

ALTER TABLE users ADD COLUMN has_second_factor boolean NOT NULL DEFAULT false;

-- A row counts once its user's has_second_factor is set. Until then, only the session that began it can confirm it.
CREATE TABLE second_factors (
    user_id         uuid PRIMARY KEY REFERENCES users,
    secret          text NOT NULL,
    begun_by        bytea NOT NULL,
    -- The 30 seconds of the last code that was used. No code of that time or before works again.
    last_step       bigint NOT NULL DEFAULT 0,
    recovery_hashes bytea[] NOT NULL DEFAULT '{}'
);

CREATE FUNCTION drop_second_factor() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM second_factors WHERE user_id = NEW.id;
    RETURN NULL;
END $$;
CREATE TRIGGER users_drop_second_factor AFTER UPDATE OF has_second_factor, erased_at ON users FOR EACH ROW
    WHEN (NOT NEW.has_second_factor OR NEW.erased_at IS NOT NULL) EXECUTE FUNCTION drop_second_factor();

-- kind is null for a sign-in at an older binary. API tokens are hashed in another way, so such a binary finds none of them.
ALTER TABLE tokens
    ADD COLUMN id uuid NOT NULL UNIQUE DEFAULT gen_random_uuid(),
    ADD COLUMN kind text CHECK (kind IN ('SIGN_IN', 'API_TOKEN')),
    ADD COLUMN name text,
    ADD COLUMN read_only boolean NOT NULL DEFAULT false,
    ADD COLUMN created_at timestamptz NOT NULL DEFAULT now();
UPDATE tokens SET created_at = expires_at - interval '14 days' WHERE isfinite(expires_at);

CREATE FUNCTION refuse_sign_in_without_code() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF (SELECT has_second_factor FROM users WHERE id = NEW.user_id) THEN
        RAISE EXCEPTION 'this user has a second factor, which only a newer flsusers can check';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER tokens_need_second_factor BEFORE INSERT ON tokens FOR EACH ROW
    WHEN (NEW.kind IS NULL) EXECUTE FUNCTION refuse_sign_in_without_code();
