-- Everything here is derived from the stored keys, which are folded and decomposed.
-- So it is also right for rows that an older binary writes.

-- A key without accents and strokes. It calls no function of ours, because indexes are rebuilt without a search path.
CREATE FUNCTION plain_key(key text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT CASE WHEN octet_length(key) = length(key) THEN key ELSE
        replace(replace(translate(
            regexp_replace(key, '[\u0300-\u036F\u1AB0-\u1AFF\u1DC0-\u1DFF\u20D0-\u20FF\uFE20-\uFE2F]', '', 'g'),
            'øłıđðħŧƀǥɨƶ', 'oliddhtbgiz'), 'æ', 'ae'), 'œ', 'oe')
    END
$$;

-- The ways in which a key is found, one to a line: each of ä, ö and ü may be typed with or without an e.
CREATE FUNCTION spellings(key text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    parts text[];
    lines text[];
BEGIN
    IF strpos(key, E'\u0308') = 0 THEN
        RETURN plain_key(key);
    END IF;
    parts := regexp_split_to_array(key, '(?<=[aou])\u0308');
    IF cardinality(parts) > 5 THEN -- Too many to mix.
        RETURN plain_key(key || E'\n' || array_to_string(parts, 'e'));
    END IF;
    lines := parts[1:1];
    FOR i IN 2..cardinality(parts) LOOP
        lines := ARRAY(SELECT line || e || parts[i] FROM unnest(lines) AS line, unnest(ARRAY['', 'e']) AS e);
    END LOOP;
    RETURN plain_key(array_to_string(lines, E'\n'));
END $$;

CREATE FUNCTION search_text(u users) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT spellings(u.name_key) || E'\n' || spellings(u.friendly_key) || E'\n' || spellings(u.email_key)
$$;

-- The text of the users who are not deleted. It is a table of its own, and a narrow one,
-- because a search that no index can serve has to read all of it.
CREATE TABLE user_search AS SELECT id AS user_id, search_text(users) COLLATE "C" AS text FROM users WHERE deleted_at IS NULL;
ALTER TABLE user_search ADD PRIMARY KEY (user_id), ALTER text SET NOT NULL;

CREATE FUNCTION add_to_search() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO user_search SELECT id, search_text(added) FROM added WHERE deleted_at IS NULL;
    RETURN NULL;
END $$;
CREATE TRIGGER users_add_to_search AFTER INSERT ON users REFERENCING NEW TABLE AS added EXECUTE FUNCTION add_to_search();

CREATE FUNCTION update_search() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.deleted_at IS NOT NULL THEN
        DELETE FROM user_search WHERE user_id = NEW.id;
    ELSIF OLD.deleted_at IS NOT NULL THEN
        INSERT INTO user_search VALUES (NEW.id, search_text(NEW));
    ELSE
        UPDATE user_search SET text = search_text(NEW) WHERE user_id = NEW.id;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER users_update_search AFTER UPDATE OF name_key, friendly_key, email_key, deleted_at ON users
    FOR EACH ROW EXECUTE FUNCTION update_search();

-- Search works without pg_trgm too, by reading every row.
DROP INDEX IF EXISTS users_search;
DO $$
DECLARE
    operators text := (SELECT extnamespace::regnamespace || '.gin_trgm_ops' FROM pg_extension WHERE extname = 'pg_trgm');
BEGIN
    IF operators IS NOT NULL THEN
        EXECUTE format('CREATE INDEX users_search ON user_search USING gin (text %s)', operators);
    END IF;
END $$;

-- Text sorts by the start of its plain key, and then by the key itself. Only the start fits twice into an index.
DROP INDEX clubs_by_name, users_by_club, users_by_friendly_name, users_by_email, users_by_roles, users_by_state;
CREATE INDEX clubs_by_name ON clubs (left(plain_key(name_key), 200));
CREATE INDEX users_by_name ON users (left(plain_key(name_key), 200)) WHERE deleted_at IS NULL;
CREATE INDEX users_deleted ON users (left(plain_key(name_key), 200)) WHERE deleted_at IS NOT NULL;
CREATE INDEX users_by_club ON users (club_id, left(plain_key(name_key), 200)) WHERE deleted_at IS NULL;
CREATE INDEX users_by_friendly_name ON users (left(plain_key(friendly_key), 200)) WHERE deleted_at IS NULL;
CREATE INDEX users_by_email ON users (left(plain_key(email_key), 200)) WHERE deleted_at IS NULL;
CREATE INDEX users_by_roles ON users (left(plain_key(roles_key), 200), roles_key, left(plain_key(name_key), 200)) WHERE deleted_at IS NULL;
CREATE INDEX users_by_state ON users (state_name_key(account_state), left(plain_key(name_key), 200)) WHERE deleted_at IS NULL;
CREATE INDEX users_by_creation ON users (created_at, left(plain_key(name_key), 200)) WHERE deleted_at IS NULL;

-- This also orders users by their last change. An index on users.updated_at would have every update write to all of the above.
CREATE INDEX user_history_by_time ON user_history (at);

ANALYZE clubs, users, user_search;
