from django.contrib.auth import get_user_model


def test_the_browser_refuses_an_inline_script(new_page, browser_errors):
    page = new_page(get_user_model().objects.create(is_staff=True))
    page.goto("/admin/")
    assert "login" not in page.url
    with page.expect_console_message(lambda message: "Content Security Policy" in message.text):
        page.evaluate(
            """() => document.body.append(
                Object.assign(document.createElement("script"), {text: "window.ran = true"}))"""
        )
    assert page.evaluate("window.ran") is None
    assert any("Content Security Policy" in error for error in browser_errors)
    browser_errors.clear()
