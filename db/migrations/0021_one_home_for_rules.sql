-- These triggers repeated rules for binaries that did not know them. Since schema version 20, Go applies each rule on every way in.
DROP TRIGGER users_void_codes ON users;
DROP TRIGGER users_void_confirming_codes ON users;
DROP TRIGGER users_end_app_sign_ins ON users;
DROP TRIGGER users_drop_second_factor ON users;
DROP TRIGGER users_drop_member_number ON users;
DROP TRIGGER users_erase_deliveries ON users;
DROP TRIGGER tokens_need_second_factor ON tokens;
DROP FUNCTION void_codes, void_confirming_codes, end_app_sign_ins, drop_second_factor, drop_member_number, erase_deliveries,
    refuse_sign_in_without_code;

-- A binary of schema version 20 relies on this one rule. Without it, the link of a membersOnly token would work again
-- once its user is no longer a club administrator. Later binaries end the link themselves.
CREATE OR REPLACE FUNCTION void_handed_over_codes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id AND members_only;
    RETURN NULL;
END $$;
DROP TRIGGER users_void_handed_over_codes ON users;
CREATE TRIGGER users_void_handed_over_codes AFTER UPDATE OF role_ids ON users
    FOR EACH ROW WHEN (NEW.role_ids && leading_roles()) EXECUTE FUNCTION void_handed_over_codes();

-- The search no longer watches club_id, which it did only for users_drop_member_number.
DROP TRIGGER users_update_search ON users;
CREATE TRIGGER users_update_search
    AFTER UPDATE OF name_key, friendly_key, email_key, number_key, deleted_at,
        account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at
    ON users FOR EACH ROW EXECUTE FUNCTION update_search();

-- Mail that a binary of schema version 4 has left unsent moves to the present queue.
-- The empty table stays, because a binary of schema version 20 still reads it.
WITH unsent AS (DELETE FROM mail_queue RETURNING *)
INSERT INTO deliveries (user_id, club_id, kind, state, at, address, link, is_awaited)
SELECT user_id, users.club_id, kind, 'QUEUED', queued_at, address, link, kind = 'RESET'
FROM unsent JOIN users ON users.id = user_id
ORDER BY unsent.id;
