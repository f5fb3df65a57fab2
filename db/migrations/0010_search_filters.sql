-- user_search also gets the short columns that the filters test. Counting then reads this narrow table alone.

-- Whoever uses both tables takes users first. In this order, the locks cannot deadlock with a running replica.
DROP TRIGGER users_update_search ON users;
DROP TABLE user_search;

CREATE TABLE user_search (
    user_id           uuid NOT NULL,
    name_tag          bigint NOT NULL,
    account_state     integer NOT NULL,
    has_password      boolean NOT NULL,
    email_confirmed   boolean NOT NULL,
    has_second_factor boolean NOT NULL,
    text              text COLLATE "C" NOT NULL,
    role_ids          uuid[] NOT NULL,
    last_sign_in_at   timestamptz
);

-- A short form of password_attempts.name_hash. It finds the blocked users without hashing everyone's name.
CREATE FUNCTION name_tag(name_hash bytea) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT ('x' || encode(substr(name_hash, 1, 8), 'hex'))::bit(64)::bigint
$$;

CREATE FUNCTION search_row(u users) RETURNS SETOF user_search LANGUAGE sql STABLE PARALLEL SAFE AS $$
    SELECT u.id, name_tag(sha256(convert_to(u.name_key, 'UTF8'))), u.account_state, u.password_hash IS NOT NULL,
        u.email_confirmed, u.has_second_factor, search_text(u), u.role_ids, u.last_sign_in_at
$$;

INSERT INTO user_search SELECT found.* FROM users, search_row(users) AS found WHERE users.deleted_at IS NULL;
ALTER TABLE user_search ADD PRIMARY KEY (user_id);

CREATE OR REPLACE FUNCTION add_to_search() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO user_search SELECT found.* FROM added, search_row(added) AS found WHERE added.deleted_at IS NULL;
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION update_search() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.deleted_at IS NOT NULL THEN
        DELETE FROM user_search WHERE user_id = NEW.id;
    ELSIF OLD.deleted_at IS NOT NULL THEN
        INSERT INTO user_search SELECT * FROM search_row(NEW);
    ELSE
        UPDATE user_search
        SET (user_id, name_tag, account_state, has_password, email_confirmed, has_second_factor, text, role_ids, last_sign_in_at) =
            (SELECT * FROM search_row(NEW))
        WHERE user_id = NEW.id;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER users_update_search
    AFTER UPDATE OF name_key, friendly_key, email_key, deleted_at,
        account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at
    ON users FOR EACH ROW EXECUTE FUNCTION update_search();

-- Search works without pg_trgm too, by reading every row.
DO $$
DECLARE
    operators text := (SELECT extnamespace::regnamespace || '.gin_trgm_ops' FROM pg_extension WHERE extname = 'pg_trgm');
BEGIN
    IF operators IS NOT NULL THEN
        EXECUTE format('CREATE INDEX users_search ON user_search USING gin (text %s)', operators);
    END IF;
END $$;

ANALYZE user_search;

-- All who never signed in tie in this order. With the name in the index, a page need not sort them all.
DROP INDEX users_by_last_sign_in;
CREATE INDEX users_by_last_sign_in ON users (coalesce(last_sign_in_at, 'epoch'), left(plain_key(name_key), 200)) WHERE deleted_at IS NULL;
