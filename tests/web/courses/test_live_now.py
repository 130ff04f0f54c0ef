"""What a student's page calls live, with a real worker."""

import re


def test_a_started_round_a_question_and_a_lesson_are_live_and_preparing_is_not(stack):
    course = stack.new_course("Ada")
    market, ada = course.new_market(), course.student("Ada")
    desk = market.instructor

    def live():
        return re.findall(r'course-live">.*?"help">\s*(.*?)\s*</p>', ada.get(f"/c/{course.id}/").text, re.DOTALL)

    desk.do("resume")
    assert live() == ["Trading is under way"]
    desk.do("end_round")
    assert live() == []
    desk.http.post("/api/poll", json={"lesson": "rounding", "step": 2}).raise_for_status()
    assert live() == ["Your instructor has asked a question."]
    assert stack.join(course.codes["Ada"]).http.post("/api/presenting").status_code == 403
    desk.http.delete("/api/poll").raise_for_status()
    assert live() == []
    desk.http.post("/api/presenting").raise_for_status()
    assert live() == ["A lesson is under way"]
    desk.http.post("/api/market/reset", json={}).raise_for_status()
    desk.do("news", headline="Not started yet")
    assert live() == []
