-- number_key is account.NumberKey of member_number.
ALTER TABLE users ADD COLUMN member_number text, ADD COLUMN number_key text COLLATE "C";
CREATE UNIQUE INDEX users_number_free ON users (number_key, club_id) WHERE number_key IS NOT NULL AND deleted_at IS NULL;
CREATE INDEX users_by_person ON users (person_id) WHERE person_id IS NOT NULL;

CREATE OR REPLACE FUNCTION search_text(u users) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT spellings(u.name_key) || E'\n' || spellings(u.friendly_key) || E'\n' || spellings(u.email_key)
        || CASE WHEN u.number_key IS NULL THEN '' ELSE E'\n' || spellings(u.number_key) END
$$;

-- club_id is here for the trigger below, whose own assignments fire none.
DROP TRIGGER users_update_search ON users;
CREATE TRIGGER users_update_search
    AFTER UPDATE OF name_key, friendly_key, email_key, number_key, club_id, deleted_at,
        account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at
    ON users FOR EACH ROW EXECUTE FUNCTION update_search();

-- An older binary knows no numbers. One that it took into another club would be matched with a stranger's row of that club's list.
CREATE FUNCTION drop_member_number() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.club_id <> OLD.club_id OR OLD.deleted_at IS NOT NULL AND NEW.deleted_at IS NULL
        AND EXISTS (SELECT FROM users WHERE number_key = NEW.number_key AND club_id = NEW.club_id AND deleted_at IS NULL) THEN
        NEW.member_number := NULL;
        NEW.number_key := NULL;
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER users_drop_member_number BEFORE UPDATE OF club_id, deleted_at ON users
    FOR EACH ROW WHEN (NEW.number_key = OLD.number_key) EXECUTE FUNCTION drop_member_number();
