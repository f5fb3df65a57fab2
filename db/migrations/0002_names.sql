-- Two user names are the same if they have the same identity. It is derived from the stored key,
-- so it is also right for rows that an older binary writes. account.NameIdentity is its twin in Go.
CREATE FUNCTION name_identity(key text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    IF octet_length(key) = length(key) THEN -- Only ASCII.
        RETURN btrim(key, E' \t\n\013\f\r');
    END IF;
    key := regexp_replace(key,
        '[\u00AD\u034F\u0600-\u0605\u061C\u06DD\u070F\u0890\u0891\u08E2\u115F\u1160\u17B4\u17B5\u180B-\u180F\u200B-\u200F'
        '\u202A-\u202E\u2060-\u206F\u3164\uFE00-\uFE0F\uFEFF\uFFA0\uFFF0-\uFFFB\U000110BD\U000110CD\U00013430-\U0001343F'
        '\U0001BCA0-\U0001BCA3\U0001D173-\U0001D17A\U000E0000-\U000E0FFF]', '', 'g');
    key := btrim(key, E' \t\n\013\f\r\u0085\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A'
        '\u2028\u2029\u202F\u205F\u3000');
    RETURN normalize(key, NFD);
END $$;

-- Users who shared an identity before this rule keep their names. They are numbered from 0, the
-- plainest spelling first, which lets a unique index hold the rule for everyone else.
ALTER TABLE users ADD COLUMN name_variant integer NOT NULL DEFAULT 0;

WITH odd AS MATERIALIZED (
    SELECT id, name_key, created_at, name_identity(name_key) AS identity FROM users
    WHERE deleted_at IS NULL AND name_key <> name_identity(name_key)
), numbered AS (
    SELECT id, row_number() OVER (PARTITION BY identity ORDER BY created_at, id) - 1
        + (SELECT count(*) FROM users WHERE name_key = odd.identity AND deleted_at IS NULL) AS variant
    FROM odd
)
UPDATE users SET name_variant = variant FROM numbered WHERE users.id = numbered.id AND variant > 0;

-- The new index takes the name by which an older binary knows that a user name is taken.
ALTER INDEX users_name_free RENAME TO users_name_key_free;
CREATE UNIQUE INDEX users_name_free ON users (name_identity(name_key), name_variant) WHERE deleted_at IS NULL;

CREATE FUNCTION forget_name_variant() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF name_identity(NEW.name_key) <> name_identity(OLD.name_key) OR OLD.deleted_at IS NOT NULL THEN
        NEW.name_variant := 0;
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER users_forget_name_variant BEFORE UPDATE OF name_key, deleted_at ON users
    FOR EACH ROW WHEN (OLD.name_variant <> 0) EXECUTE FUNCTION forget_name_variant();

-- The lock makes two such changes take turns. Under READ COMMITTED the second one then sees the first.
-- An older snapshot would not, so there the witness is locked, which fails if it has changed since.
CREATE OR REPLACE FUNCTION keep_system_administrator() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('flsusers system administrators'));
    IF current_setting('transaction_isolation') = 'read committed' THEN
        PERFORM FROM active_system_administrators LIMIT 1;
    ELSE
        PERFORM FROM active_system_administrators LIMIT 1 FOR SHARE SKIP LOCKED;
    END IF;
    IF NOT FOUND THEN
        RAISE 'the last active system administrator must stay'
            USING ERRCODE = 'check_violation', CONSTRAINT = 'users_keep_system_administrator';
    END IF;
    RETURN NULL;
END $$;

-- The feed knows a history row that was written here, and not restored from a dump, by its xmin being
-- its xid. An update ends that, so the row then notes the installation's xmin, which a restore changes.
ALTER TABLE user_history ADD COLUMN edited_in xid;

CREATE FUNCTION keep_history_in_feed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.xmin = OLD.xid::xid AND NEW.xid = OLD.xid THEN
        NEW.edited_in := (SELECT xmin FROM installation);
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER user_history_stays_in_feed BEFORE UPDATE ON user_history FOR EACH ROW EXECUTE FUNCTION keep_history_in_feed();
