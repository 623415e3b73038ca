<?xml version="1.0" encoding="UTF-8"?>
<!-- With no questions here, each answer is labelled by its element's name. init writes them, given the form's definition. -->
<form/>
